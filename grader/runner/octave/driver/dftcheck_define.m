function dftcheck_define(name, call)
  % Define a function that hides any other of its name until it is cleared.
  eval(sprintf('function varargout = %s(varargin), [varargout{1:nargout}] = %s; end', name, call));
end
