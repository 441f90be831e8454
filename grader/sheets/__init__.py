"""Exercise sheets: problems drawn for each student, their solutions, and marking."""
