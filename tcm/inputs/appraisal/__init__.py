"""Scheme files, matrices and TAG data books."""
