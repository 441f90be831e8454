"""MATLAB submissions in GNU Octave: the grader's side here, and the child's in the .m files."""
