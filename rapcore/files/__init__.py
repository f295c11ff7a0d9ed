"""Projects, tables and reports on disk."""

from rapcore.files.designs import Selection, design_files, export_designs
from rapcore.files.sheets import Sheet, Success, write_sheets

__all__ = ["Selection", "Sheet", "Success", "design_files", "export_designs", "write_sheets"]
