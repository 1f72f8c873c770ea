"""The public functions: each reads its input, then calls the mechanics."""
