"""Exact fields of concentrated loads, which no mesh would resolve."""
