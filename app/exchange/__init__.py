"""Spreadsheets in; spreadsheets and reports out. Each function asks the user for its files."""

from app.exchange.import_dialog import TABLE_SUFFIXES, Imported, import_tables
from app.exchange.saving import export_catalog, export_designs, export_tables, save_file, write_report

__all__ = [
    "TABLE_SUFFIXES",
    "Imported",
    "export_catalog",
    "export_designs",
    "export_tables",
    "import_tables",
    "save_file",
    "write_report",
]
