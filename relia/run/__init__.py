"""Executing notebooks, building and publishing reports, and verifying them."""
