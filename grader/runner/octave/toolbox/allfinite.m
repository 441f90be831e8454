function answer = allfinite(x)
  % Whether all elements are finite.
  answer = all(isfinite(x(:)));
end
