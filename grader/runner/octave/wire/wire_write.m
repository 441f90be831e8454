function wire_write(channel, bytes)
  % Send what wire_encode has made as one frame.
  fwrite(channel.out, [uint8('DFT1'), typecast(uint32(numel(bytes)), 'uint8'), bytes]);
  fflush(channel.out);
end
