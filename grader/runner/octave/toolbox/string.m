function text = string(value)
  % A value as text. Octave has no string class, so this is a character array.
  text = num2str(value);
end
