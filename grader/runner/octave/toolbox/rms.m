function level = rms(x, varargin)
  % The root of the mean square.
  level = sqrt(mean(abs(x) .^ 2, varargin{:}));
end
