function frames = buffer(x, n, overlap = 0, start = zeros(overlap, 1))
  % Cut x into columns of n samples. The first begins with start, unless that is 'nodelay'.
  if ischar(start)
    start = [];
  end
  x = [start(:); x(:)];
  hop = n - overlap;
  count = max(ceil((numel(x) - max(overlap, 0)) / hop), 1);
  x(end + 1:(count - 1) * hop + n, 1) = 0;
  frames = reshape(x((1:n).' + hop * (0:count - 1)), n, count);
end
