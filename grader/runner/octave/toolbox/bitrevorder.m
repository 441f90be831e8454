function [y, order] = bitrevorder(x)
  % The elements of a vector, or the rows of a matrix, in bit-reversed order.
  if isrow(x) && ~isscalar(x)
    [y, order] = bitrevorder(x.');
    y = y.';
    order = order.';
    return
  end
  order = 0;
  while numel(order) < rows(x)
    order = [2 * order; 2 * order + 1];
  end
  if numel(order) ~= rows(x)
    error('bitrevorder: the length must be a power of 2');
  end
  order += 1;
  y = x(order, :);
end
