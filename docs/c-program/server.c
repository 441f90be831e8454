/* A program that dftcheck can test: a direct DFT that speaks the protocol of docs/protocol.md.
 *
 *     cc -O2 server.c -o server -lm
 *     dftcheck conform direct-dft.yaml -o report
 *
 * The target file declares no options, so every call is a name and one array of complex doubles.
 * The numbers on the wire are little-endian, as this program takes the machine's to be. */
#include <complex.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void transform(uint32_t size, const double complex *x, double complex *y, int sign) {
    const long double turn = 8 * atanl(1);
    long double complex *roots = malloc(size * sizeof *roots);
    for (uint32_t n = 0; n < size; n++) roots[n] = cexpl(sign * I * turn * n / size);
    for (uint32_t k = 0; k < size; k++) {
        long double complex sum = 0;
        for (uint32_t n = 0; n < size; n++) sum += x[n] * roots[(uint64_t)k * n % size];
        y[k] = sum;
    }
    free(roots);
}

/* The parent hangs up when it is done. */
static void take(void *into, size_t size) {
    if (fread(into, 1, size, stdin) != size) exit(0);
}

/* Read bytes that must be `tag`, and return the count that follows them. */
static uint32_t take_count(const char *tag) {
    uint32_t count;
    for (char byte; *tag; tag++) {
        take(&byte, 1);
        if (byte != *tag) abort();
    }
    take(&count, sizeof count);
    return count;
}

static void put_count(const char *tag, uint32_t count) {
    fputs(tag, stdout);
    fwrite(&count, sizeof count, 1, stdout);
}

static void put_text(const char *tag, const char *text) {
    put_count(tag, strlen(text));
    fputs(text, stdout);
}

static void serve_call(void) {
    static const char array[] = "ac\x10\x01"; /* complex, 16 bytes an element, one dimension */
    char name[16] = "";
    take_count("l"); /* [name, args, kwargs] */
    uint32_t letters = take_count("s");
    if (letters >= sizeof name) abort();
    take(name, letters);
    take_count("l");
    uint32_t size = take_count(array);
    double complex *x = malloc(size * sizeof *x), *y = malloc(size * sizeof *y);
    take(x, size * sizeof *x);
    take_count("m");

    transform(size, x, y, strcmp(name, "ifft") == 0 ? +1 : -1);

    put_count("DFT1", 5 + 7 + 8 + size * sizeof *y); /* the list, "ok", the array's head, its data */
    put_count("l", 2);
    put_text("s", "ok");
    put_count(array, size);
    fwrite(y, sizeof *y, size, stdout);
    fflush(stdout);
    free(x);
    free(y);
}

int main(void) {
    put_count("DFT1", 5 + 11 + 8); /* the greeting: {"version": "1.0"} */
    put_count("m", 1);
    put_text("", "version");
    put_text("s", "1.0");
    fflush(stdout);
    for (;;) {
        take_count("DFT1");
        for (uint32_t calls = take_count("l"); calls > 0; calls--) serve_call();
    }
}
