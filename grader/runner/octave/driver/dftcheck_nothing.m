function varargout = dftcheck_nothing(varargin)
  % Stand for a figure or a plot. A struct lets the code go on to set its properties.
  varargout(1:max(nargout, 1)) = {struct()};
end
