function dftcheck_step(code)
  % Run a statement of a script. All of them share the base workspace.
  global dftcheck
  dftcheck.loading = true;
  unwind_protect
    evalin('base', ['global dftcheck_prints dftcheck_kept; ', code]);
  unwind_protect_cleanup
    dftcheck.loading = false;
  end_unwind_protect
end
