function y = padarray(x, counts, varargin)
  % Pad a matrix with a constant: 'pre', 'post' or on 'both' sides.
  options = cellfun('ischar', varargin);
  side = ['both', varargin(options)]{end};
  if nnz(options) > 1 || ~any(strcmp(side, {'pre', 'post', 'both'}))
    error('padarray: only padding with a constant is available');
  end
  counts(end + 1:2) = 0;
  before = counts(:).' * ~strcmp(side, 'post');
  after = counts(:).' * ~strcmp(side, 'pre');
  y = repmat([{0}, varargin(~options)]{end}, size(x) + before + after);
  y(before(1) + (1:rows(x)), before(2) + (1:columns(x))) = x;
end
