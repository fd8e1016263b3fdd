"""Named columns or attributes: their usual names, and their values as numbers and labels."""
