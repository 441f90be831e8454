"""Python submissions: the grader's side here, and the child's in ``inside``."""
