"""Seeded scripts that write the examples' data, and larger inputs for the benchmarks."""
