"""The browser interface: forms and pages over tcm.api, with no modelling of its own."""
