"""Reading the answers that people type, and holding them against a value."""
