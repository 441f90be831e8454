function numbers = bi2de(bits, varargin)
  % The inverse of de2bi.
  if any(strcmp(varargin, 'left-msb'))
    bits = fliplr(bits);
  end
  numbers = double(bits) * 2 .^ (0:columns(bits) - 1).';
end
