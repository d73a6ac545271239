"""The modules that plugins import. What is not here raises, so that a gap cannot pass for success."""
