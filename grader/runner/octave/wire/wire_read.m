function bytes = wire_read(channel)
  % Return the content of the next frame, for wire_decode. It is empty at the end of the input.
  bytes = [];
  head = fread(channel.in, [1, 8], 'uint8=>uint8');
  if numel(head) == 8
    bytes = fread(channel.in, [1, double(typecast(head(5:8), 'uint32'))], 'uint8=>uint8');
  end
end
