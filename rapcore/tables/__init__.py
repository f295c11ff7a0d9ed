"""Spreadsheets: catalogs and demand curves in and out, and designs out."""

from rapcore.tables.designs import Selection, design_files, export_designs
from rapcore.tables.exporting import catalog_sheets
from rapcore.tables.reading.importing import import_tables
from rapcore.tables.reading.layout import guess_layout, read_tables
from rapcore.tables.reading.table import Table
from rapcore.tables.sheets import Sheet, Success, sheet_files, write_sheets

__all__ = [
    "Selection",
    "Sheet",
    "Success",
    "Table",
    "catalog_sheets",
    "design_files",
    "export_designs",
    "guess_layout",
    "import_tables",
    "read_tables",
    "sheet_files",
    "write_sheets",
]
