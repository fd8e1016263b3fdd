"""What pictures, pages and maps share: where things go, and in what colour."""
