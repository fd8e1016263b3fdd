"""Many small trees in one call, over the arrays that they share."""
