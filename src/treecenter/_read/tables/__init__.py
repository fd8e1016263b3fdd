"""Rows and columns: text, workbooks, Parquet and data frames, and what their columns mean."""
