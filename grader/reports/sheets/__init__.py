"""Exercise sheets, solutions and feedback as HTML, PDF and LaTeX."""
