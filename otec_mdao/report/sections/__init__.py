"""The report's sections, a module for each topic. A new module here is found by itself."""
