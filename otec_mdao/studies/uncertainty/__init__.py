"""Samples of uncertain inputs."""
