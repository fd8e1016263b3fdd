"""Answers drawn with Matplotlib, which comes with the extra `plot`."""
