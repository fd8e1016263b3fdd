"""The frozen records that public functions return."""
