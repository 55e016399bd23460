"""The chain on a database: read tables, call the stages, write tables."""
