"""Parameter files, quantities and tables."""
