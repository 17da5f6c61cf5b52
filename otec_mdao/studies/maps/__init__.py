"""The best plant at many sites."""
