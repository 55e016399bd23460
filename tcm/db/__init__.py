"""The schema, connections, bulk writes and migration."""
