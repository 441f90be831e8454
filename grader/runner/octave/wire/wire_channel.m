function channel = wire_channel()
  % Take standard input and output for messages. Whatever is printed goes to standard error.
  % A pipe is the one way to get new file ids that needs no right to open a file.
  [channel.in, channel.out] = pipe();
  dup2(stdin, channel.in);
  dup2(stdout, channel.out);
  dup2(stderr, stdout);
  [nothing, unused] = pipe();
  fclose(unused);
  dup2(nothing, stdin);
  fclose(nothing);
end
