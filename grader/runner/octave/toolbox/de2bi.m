function bits = de2bi(numbers, varargin)
  % A row of bits for each number, the least significant first unless 'left-msb' is given.
  counts = [varargin{cellfun('isnumeric', varargin)}, max(nextpow2(max(numbers(:)) + 1), 1)];
  bits = mod(floor(numbers(:) ./ 2 .^ (0:counts(1) - 1)), 2);
  if any(strcmp(varargin, 'left-msb'))
    bits = fliplr(bits);
  end
end
