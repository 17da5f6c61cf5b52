"""The parts of the open and hybrid cycles, which handle low-pressure steam."""
