function bytes = wire_encode(value)
  % Return a value as bytes. [] is none, an int64 scalar an integer, a cell a list, and a struct a
  % map. Other numbers go as an array of Octave's own shape, so with at least two dimensions.
  if ischar(value)
    bytes = [uint8('s'), counted(value)];
  elseif iscell(value)
    parts = cellfun(@wire_encode, value, 'UniformOutput', false);
    bytes = [uint8('l'), u32(numel(value)), parts{:}];
  elseif isstruct(value)
    bytes = [uint8('m'), u32(numfields(value))];
    for [item, key] = value
      bytes = [bytes, counted(key), wire_encode(item)];
    end
  elseif isscalar(value) && islogical(value)
    bytes = uint8(merge(value, 'T', 'F'));
  elseif isscalar(value) && isa(value, 'int64')
    bytes = [uint8('i'), typecast(value, 'uint8')];
  elseif size_equal(value, [])
    bytes = uint8('N');
  else
    bytes = array(full(value));
  end
end

function bytes = u32(numbers)
  bytes = typecast(uint32(numbers), 'uint8');
end

function bytes = counted(text)
  bytes = [u32(numel(text)), uint8(text(:).')];
end

function bytes = array(value)
  flat = permute(value, ndims(value):-1:1)(:).';
  % Indexing makes a complex array real if it can, so the kind is read afterwards.
  if isfloat(flat)
    kind = merge(iscomplex(flat), 'c', 'f');
  elseif islogical(flat)
    kind = 'b';
    flat = uint8(flat);
  else
    kind = class(flat)(1);
  end
  width = sizeof(zeros(1, class(flat))) * (1 + iscomplex(flat));
  head = uint8([double('a'), double(kind), width, ndims(value)]);
  bytes = [head, u32(size(value)), typecast(flat, 'uint8')(:).'];
end
