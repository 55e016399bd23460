"""The vehicle stock model (VSM)."""
