"""Prices, and the parts that turn sizes into money."""
