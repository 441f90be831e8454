function varargout = dftcheck_usage()
  % Stand for print_usage.
  error('a function was called with the wrong number or kind of arguments');
end
