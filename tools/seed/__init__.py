"""Builds seed_data/ from the guide and from published figures. See docs/data-sources.md."""
