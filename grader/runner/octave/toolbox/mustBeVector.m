function mustBeVector(x, varargin)
  % Refuse anything but a row or a column.
  if ~isvector(x)
    error('Value must be a vector.');
  end
end
