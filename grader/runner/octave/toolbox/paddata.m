function y = paddata(x, n)
  % Add zeros to the end of a vector, or of each column, up to a length of n.
  if isrow(x)
    y = [x, zeros(1, n - columns(x))];
  else
    y = [x; zeros(n - rows(x), columns(x))];
  end
end
