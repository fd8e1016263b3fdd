"""One HTML file to explore an answer in, built on Bokeh."""
