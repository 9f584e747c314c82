"""Works a report's printed formulas again, from the printed numbers alone, as an auditor with a calculator does."""
