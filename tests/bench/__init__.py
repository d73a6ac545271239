"""Benchmarks: `python3 x.py bench [NAME]`. docs/performance.md has the method and the figures."""
