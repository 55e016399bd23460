"""The arithmetic of scheme appraisal: TAG fuel curves, years between and beyond, valuation and reconciliation."""
