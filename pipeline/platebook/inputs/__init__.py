"""Read and validate configs, floors, outlines and arguments."""
