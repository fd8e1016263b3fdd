"""One module a file format. Readers return a `Network`; they build no trees."""
