function level = mag2db(x)
  % A magnitude in decibels.
  level = 20 * log10(x);
end
