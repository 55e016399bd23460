"""Appraising a scheme: its parameters, its traffic by each method, and what to warn of."""
