function reply = dftcheck_error(failure)
  % Return the reply for an error, with the innermost place in the student's code.
  [unit, line] = dftcheck_place(failure.stack);
  reply = {'error', failure.message, unit, line};
end
