"""The transport demand model (TDM)."""
