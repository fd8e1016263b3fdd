"""Cost matrices: long, with a row for each pair, or wide, with a row for each customer."""
