"""The functions that `relia.stats` exports. Import them from there."""
