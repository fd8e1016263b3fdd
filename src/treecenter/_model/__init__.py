"""What everything else works on: trees, forests, results, labels, geometry and errors."""
