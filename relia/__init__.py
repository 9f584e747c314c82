"""Failure logs in, reliability test reports out."""
