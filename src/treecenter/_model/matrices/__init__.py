"""What stands behind a CostMatrix."""
