function sizes = dftcheck_sizes(values)
  % Return the size of each value, or [] for one that is not numeric.
  sizes = cellfun(@size, values, 'UniformOutput', false);
  sizes(~cellfun('isnumeric', values)) = {[]};
end
