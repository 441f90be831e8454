"""Reading and writing what course platforms use."""
