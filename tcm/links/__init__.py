"""Road-link emissions by the method of the Emissions Factors Toolkit: arithmetic, with no SQL and no files."""
