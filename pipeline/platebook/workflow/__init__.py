"""What the Snakefile runs: a config is cut into batches, and each step works on one."""
