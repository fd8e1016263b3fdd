"""Graph libraries and data frames. None of them is imported unless the caller has done so."""
