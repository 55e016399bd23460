"""Pure arithmetic on arrays. Equation numbers are those of Brand, UK Transport Carbon Model Reference Guide."""
