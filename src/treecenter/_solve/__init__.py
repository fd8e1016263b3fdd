"""The questions, the algorithms that answer them, and the one shape of their answers."""
