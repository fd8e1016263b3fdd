"""One HTML file that says where to build and what is gained. Bokeh draws its map and chart."""
