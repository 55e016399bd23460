"""Reading and checking inputs, and resolving a scenario into the arrays of one run."""
