"""Engineering models: water, sewers and power."""
