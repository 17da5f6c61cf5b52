"""A plant as a project: its cash flow, its scenarios and its risk."""
