function count = width(x)
  % The number of columns.
  count = columns(x);
end
