function count = height(x)
  % The number of rows.
  count = rows(x);
end
