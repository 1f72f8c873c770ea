"""The speed targets, each measured as a ratio within one run. docs/performance.md explains them."""
