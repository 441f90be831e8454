function answer = contains(text, part)
  % Whether one text is part of another.
  answer = ~isempty(strfind(text, part));
end
