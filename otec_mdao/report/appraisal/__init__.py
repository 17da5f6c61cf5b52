"""An appraisal in words, tables and charts, for a reader who is no engineer."""
