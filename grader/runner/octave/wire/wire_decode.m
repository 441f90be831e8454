function [value, at] = wire_decode(bytes, at = 1)
  % Return the value that starts at bytes(at), and the place after it.
  % None is [], a number a double, a list a cell row, a map a struct, and a 1-D array a column.
  tag = char(bytes(at++));
  switch tag
    case {'s', 'b'}
      [value, at] = counted(bytes, at);
      if tag == 's'
        value = char(value);
      end
    case 'l'
      value = cell(1, typecast(bytes(at:at + 3), 'uint32'));
      at += 4;
      for index = 1:numel(value)
        [value{index}, at] = wire_decode(bytes, at);
      end
    case 'm'
      value = struct();
      count = typecast(bytes(at:at + 3), 'uint32');
      at += 4;
      for index = 1:count
        [key, at] = counted(bytes, at);
        [value.(char(key)), at] = wire_decode(bytes, at);
      end
    case 'a'
      [value, at] = array(bytes, at);
    case 'i'
      value = double(typecast(bytes(at:at + 7), 'int64'));
      at += 8;
    case 'd'
      value = typecast(bytes(at:at + 7), 'double');
      at += 8;
    case 'z'
      value = typecast(bytes(at:at + 15), 'double complex');
      at += 16;
    case {'T', 'F'}
      value = tag == 'T';
    case 'N'
      value = [];
    otherwise
      error('no value has the tag %s', tag);
  end
end

function [content, at] = counted(bytes, at)
  count = double(typecast(bytes(at:at + 3), 'uint32'));
  content = bytes(at + 4:at + 3 + count);
  at += 4 + count;
end

function [value, at] = array(bytes, at)
  kind = char(bytes(at));
  width = double(bytes(at + 1));
  rank = double(bytes(at + 2));
  shape = double(typecast(bytes(at + 3:at + 2 + 4 * rank), 'uint32'));
  at += 3 + 4 * rank;
  data = bytes(at:at + width * prod(shape) - 1);
  at += numel(data);
  switch sprintf('%s%d', kind, width)
    case 'f8', value = typecast(data, 'double');
    case 'f4', value = typecast(data, 'single');
    case 'c16', value = typecast(data, 'double complex');
    case 'c8', value = typecast(data, 'single complex');
    case 'b1', value = data ~= 0;
    case {'i1', 'i2', 'i4', 'i8'}, value = typecast(data, sprintf('int%d', 8 * width));
    case {'u1', 'u2', 'u4', 'u8'}, value = typecast(data, sprintf('uint%d', 8 * width));
    otherwise, error('Octave has no array of kind %s with %d bytes an element', kind, width);
  end
  if rank < 2
    value = value(:);
  else
    value = permute(reshape(value, shape(end:-1:1)), rank:-1:1);
  end
end
