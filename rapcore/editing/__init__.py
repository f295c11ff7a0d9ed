"""Edits that reach beyond one value, with all that has to follow them."""
