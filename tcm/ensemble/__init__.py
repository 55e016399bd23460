"""Many futures at once, and the strength of a measure that meets a target."""
