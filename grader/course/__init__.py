"""An instructor's week: handouts, grading a class, regrading, and hosted graders."""
