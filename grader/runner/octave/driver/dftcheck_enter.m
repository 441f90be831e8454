function dftcheck_enter(number, args)
  % Record a call of one of the student's functions.
  global dftcheck
  if ~dftcheck.watching
    return
  elseif numel(dftcheck.own) < dftcheck.most
    [~, ~, depth] = dftcheck_place(dbstack());
    dftcheck.own{end + 1} = {int64(number), depth, dftcheck_sizes(args)};
  else
    dftcheck.truncated = true;
  end
end
