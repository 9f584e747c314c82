"""Mathematics alone: numbers in, frozen results out. Knows no standard, file or language."""
