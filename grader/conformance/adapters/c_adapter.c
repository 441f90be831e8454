/* Serves the routines that are generated from a C target's file.
 *
 * A call has two arguments, both bytes: a `struct request`, and the input. */
#define _POSIX_C_SOURCE 200809L
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { ALIGNMENT = 64, GUARD = 256, UNWRITTEN = 0xFF /* a NaN in either precision */ };

struct request {
    int routine, type, result_bytes, rank, shape[4];
};

extern const char *(*const dftcheck_routines[])(int, const int *, int, void *, void *);
const char *dftcheck_version(void);

static FILE *replies, *message;
static char *message_bytes;
static size_t message_size;

static void take(void *into, size_t size) {
    if (fread(into, 1, size, stdin) != size) exit(0);
}

/* Read a tag and the count that follows it. */
static uint32_t take_count(void) {
    char tag;
    uint32_t count;
    take(&tag, 1);
    take(&count, 4);
    return count;
}

static void *guarded(size_t size) {
    void *block;
    if (posix_memalign(&block, ALIGNMENT, size + GUARD)) abort();
    return memset(block, UNWRITTEN, size + GUARD);
}

static int is_intact(const unsigned char *guard) {
    for (int i = 0; i < GUARD; i++)
        if (guard[i] != UNWRITTEN) return 0;
    return 1;
}

static void put(const char *tag, const void *data, uint32_t count) {
    fputs(tag, message);
    fwrite(&count, 4, 1, message);
    if (data) fwrite(data, 1, count, message);
}

static void put_text(const char *tag, const char *text) { put(tag, text, strlen(text)); }

static void put_entry(const char *key, const char *text) {
    put_text("", key);
    put_text("s", text);
}

static void begin(void) { message = open_memstream(&message_bytes, &message_size); }

static void finish(void) {
    fclose(message);
    message = replies;
    put("DFT1", message_bytes, message_size);
    fflush(replies);
    free(message_bytes);
}

static void answer(const struct request *request, unsigned char *x, size_t size) {
    unsigned char *y = guarded(request->result_bytes), *copy = memcpy(guarded(size), x, size);
    clock_t start = clock();
    const char *refusal =
        dftcheck_routines[request->routine](request->rank, request->shape, request->type, x, y);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    begin();
    put("l", NULL, 2);
    put_text("s", "ok");
    if (refusal || !is_intact(y + request->result_bytes) || !is_intact(x + size)) {
        put("m", NULL, 2);
        put_entry("raised", refusal ? refusal : "a write past the end of an array");
        put_entry("manner", refusal ? "deliberate" : "accident");
    } else {
        put("m", NULL, 3);
        put_text("", "result");
        put("b", y, request->result_bytes);
        put_text("", "input_changed");
        fputc(memcmp(x, copy, size) ? 'T' : 'F', message);
        put_text("", "seconds");
        fputc('d', message);
        fwrite(&seconds, 8, 1, message);
    }
    finish();
    free(copy);
    free(y);
}

static void serve_call(void) {
    struct request request;
    take_count(); /* the call's three parts */
    for (uint32_t letters = take_count(); letters; letters--) getchar();
    take_count(); /* its two arguments */
    if (take_count() != sizeof request) abort();
    take(&request, sizeof request);
    size_t size = take_count();
    unsigned char *x = guarded(size);
    take(x, size);
    take_count(); /* no keywords */
    answer(&request, x, size);
    free(x);
}

int main(void) {
    /* Whatever the library prints goes to standard error. */
    replies = fdopen(dup(1), "wb");
    dup2(2, 1);
    begin();
    put("m", NULL, 1);
    put_entry("version", dftcheck_version());
    finish();
    for (char head[8];;) {
        take(head, sizeof head);
        for (uint32_t calls = take_count(); calls; calls--) serve_call();
    }
}
