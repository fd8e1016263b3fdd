"""Readers of rows and columns: text, workbooks, Parquet and data frames."""
