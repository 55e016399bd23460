"""The results of a link run: tables, files and stored runs."""
