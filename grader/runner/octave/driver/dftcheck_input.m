function answer = dftcheck_input(varargin)
  % Answer as if Enter were pressed, which is all that a pause needs.
  global dftcheck
  if dftcheck.loading
    error('it asks for input');
  elseif ++dftcheck.prompts > 1000
    error('input keeps being called, but nobody is there to answer');
  end
  answer = merge(nargin > 1, '', []);
end
