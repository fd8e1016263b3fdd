"""From a caller's labels, edges and numbers to valid arrays."""
