"""Link files, bespoke fleets and link data sets."""
