format: 1
students:
  a: {tasks: {energy: 2}, extension: 2026-03-05, submitted: 2026-03-06 10:00, comment: Seen., reviewed: true}
  b: {score: 3}
