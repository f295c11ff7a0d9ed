"""Catalogs and demand curves as spreadsheets: file → grid of text → table with known columns → project."""
