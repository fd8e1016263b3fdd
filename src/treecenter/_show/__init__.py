"""One Answer as words, JSON, a table, a map or a picture."""
