function wire_serve(answer, greeting = struct())
  % Reply to each call with answer(name, args, kwargs), until the parent hangs up.
  channel = wire_channel();
  wire_write(channel, wire_encode(greeting));
  while ~isempty(bytes = wire_read(channel))
    for call = wire_decode(bytes)
      try
        reply = wire_encode({'ok', answer(call{1}{:})});
      catch failure
        reply = wire_encode({'error', failure.message});
      end
      fflush(stdout);
      wire_write(channel, reply);
    end
  end
end
