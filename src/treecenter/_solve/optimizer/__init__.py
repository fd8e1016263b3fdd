"""Choose sites from rows of costs."""
