function result = dftcheck_padded(site, transform, x, n)
  % Compute fft(x, n). One sample is both a row and a column, and Octave takes it for a column.
  % Here it lies as the longer sequences did at the same place in the code.
  global dftcheck
  result = transform(x, n);
  if ~isscalar(x)
    dftcheck.rows(site) = isrow(x);
  elseif site <= numel(dftcheck.rows) && dftcheck.rows(site)
    result = result(:).';
  end
end
