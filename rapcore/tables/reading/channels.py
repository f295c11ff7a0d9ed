"""How a channel of a safety function fails, from its row and back."""

from typing import Any

from rapcore.model import SafetyVersion
from rapcore.tables.reading.cells import Cells
from rapcore.tables.reading.failures import Row, failure_rate, repair_time
from rapcore.tables.reading.meanings import MEAN_LIFE, REPAIR

RATES = {"undetected_rate": "Undetected rate", "detected_rate": "Detected rate", "safe_rate": "Safe rate"}


def read_channel(cells: Cells, rows: list[int], _: bool) -> dict[str, Any]:
    row = rows[0]
    data = {field: float(cells.rate(row, role) or 0) for field, role in RATES.items() if cells.has(role)}
    if not cells.filled(row, "Undetected rate") and (whole := failure_rate(cells, row)) is not None:
        cells.account.warn(
            "With test intervals this is a safety function. Where no undetected rate is given, the whole failure rate "
            "was taken as dangerous and undetected, which errs on the safe side."
        )
        data["undetected_rate"] = float(whole)
    elif cells.filled(row, *MEAN_LIFE):
        cells.account.note("Where a row has an undetected rate, its MTBF or failure rate is not used.")
    elif cells.has("Undetected rate") and not cells.filled(row, "Undetected rate"):
        cells.reject(row, "Undetected rate", "it is missing. Write 0 if diagnostics find every dangerous failure")
    if not cells.filled(row, *REPAIR):
        cells.reject(row, "MTTR", "the MTTR is missing")
    return data | {"mttr": float(repair_time(cells, row) or 0)}


def channel_rows(_: object, version: SafetyVersion) -> list[Row]:
    rates: Row = {role: getattr(version, field) or None for field, role in RATES.items()}
    return [rates | {"Undetected rate": version.undetected_rate, "MTTR": version.mttr}]
