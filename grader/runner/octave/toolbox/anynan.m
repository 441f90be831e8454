function answer = anynan(x)
  % Whether any element is NaN.
  answer = any(isnan(x(:)));
end
