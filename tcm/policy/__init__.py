"""Policy packages, and the kinds of measure that they hold."""
