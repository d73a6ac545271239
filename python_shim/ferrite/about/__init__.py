"""Ferrite as a whole: its switches, its status and its self check."""
