"""The life cycle and environmental impacts model (LCEIM)."""
