"""Plan the jobs of a build and run them under Snakemake."""
