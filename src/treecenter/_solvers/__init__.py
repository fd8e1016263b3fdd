"""One module a question: each checks its arguments, calls kernels and returns a result."""
