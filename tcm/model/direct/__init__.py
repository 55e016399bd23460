"""The direct energy and emissions model (DEEM)."""
