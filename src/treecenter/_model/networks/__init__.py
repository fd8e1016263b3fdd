"""What stands behind a Network that has cycles."""
