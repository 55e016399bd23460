"""Fitting the model to observations, and testing it against them."""
