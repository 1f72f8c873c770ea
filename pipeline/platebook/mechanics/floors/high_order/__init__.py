"""Floors of high-order panels: the default discretisation. docs/theory.md derives it."""
