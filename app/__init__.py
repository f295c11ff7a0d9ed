"""The RAP Studio window."""
