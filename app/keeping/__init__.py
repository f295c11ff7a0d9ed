"""Keeping the user's work: the project's file, the recovery copy and the recent files."""
