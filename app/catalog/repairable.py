"""The components of a repairable system, with their standby and repair crews."""

from collections.abc import Sequence

from app.catalog.columns import REPAIR_COLUMNS
from app.catalog.redundancy import RedundancyEditor, Strategies
from app.document import Document
from app.widgets import Column
from rapcore.model import RepairableSubsystem, RepairableVersion

_MEANINGS: dict[Strategies, str] = {
    ("active",): "All units run, and each goes to repair when it fails.",
    ("cold",): "Only the required units run. A spare starts when one fails. All units are of one version.",
    ("active", "cold"): "Active (all units run) or standby (spares wait until they are needed), whichever is better.",
}


class RepairableEditor(RedundancyEditor):
    def __init__(self, document: Document) -> None:
        super().__init__(document, RepairableSubsystem, RepairableVersion, _MEANINGS)

    def behaviour_columns(self) -> Sequence[Column]:
        return REPAIR_COLUMNS
