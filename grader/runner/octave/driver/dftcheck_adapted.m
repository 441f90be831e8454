function result = dftcheck_adapted(name, x, varargin)
  % Call a function with a last argument that MATLAB takes and Octave does not.
  rest = varargin(1:end - 1);
  if strcmp(name, 'round')
    result = round(x * 10 ^ varargin{1}) / 10 ^ varargin{1};
  elseif strcmp(varargin{end}, 'all')
    result = feval(name, x(:));
  elseif strcmp(name, 'ifft') && isvector(x) && numel(rest) < 2
    result = real(ifft(mirrored(x, [rest{:}, numel(x)](1))));
  else
    result = real(feval(name, x, rest{:}));
  end
end

function x = mirrored(x, n)
  % With 'symmetric', MATLAB takes the upper bins from the lower ones.
  x(end + 1:n) = 0;
  x = x(1:n);
  x(n:-1:floor(n / 2) + 2) = conj(x(2:ceil(n / 2)));
end
