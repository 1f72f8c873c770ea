# Snakemake reads this by itself, which is why a bare `snakemake` works.
cores: all
scheduler: greedy
# File names carry a hash of their sources, and files appear whole or not at all.
rerun-triggers: mtime
rerun-incomplete: true
# The Snakefile takes a lock of its own, which cannot outlive the build.
nolock: true
