"""The one adapter between the editor and every language: it owns the jobs, panels, pop-ups and underlines.

A feature describes its language with a `Language` object, and keeps only its settings and its own commands.
"""
