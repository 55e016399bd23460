"""The results of an appraisal: its tables, in the database and as a workbook."""
