"""A function for each study, and the result that it gives."""
