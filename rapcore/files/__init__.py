"""Projects, tables and reports on disk."""
