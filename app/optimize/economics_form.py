"""What failures cost, and over how many years. Folded away until the goal or the user asks for it."""

from PySide6.QtWidgets import QGridLayout

from app.document import Document
from app.widgets import PERCENT, Bindings, Fold, entry_for, holder, label, mark_for, no_mnemonic
from app.widgets.entries import priced_per
from rapcore.model import Economics, Project, SafetySystem
from rapcore.model.fields import described
from rapcore.model.places import Place, with_value
from rapcore.text import format_number, kind_words, loss_price_words

_UNSET = Economics()


class _EconomicsFields(Bindings):
    """A project has no economics until a figure is entered, and none again when the last is cleared."""

    def value(self, place: Place) -> object:
        return getattr(self.document.project.economics or _UNSET, str(place[0]))

    def commit(self, place: Place, value: object, step: str) -> None:
        project = self.document.project
        economics = with_value(project.economics or _UNSET, place, value)
        self.document.edit(with_economics(project, economics), step)


def with_economics(project: Project, economics: Economics | None) -> Project:
    """The lowest total cost always has them, so that its designs show their costs."""
    economics = economics or _UNSET
    needed = economics != _UNSET or project.goal.minimises == "total_cost"
    return project.replace(economics=economics if needed else None)


class EconomicsForm(Fold):
    def __init__(self, document: Document, input_width: int) -> None:
        grid = QGridLayout()
        super().__init__("Economics", holder(grid))
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(0, 1)
        self._document, self._needed = document, False
        self.fields = _EconomicsFields(document, ("economics",))
        self._loss_caption = label(wrap=True)
        captions = {
            "loss_cost": self._loss_caption,
            "trip_cost": label("Price of a spurious trip", wrap=True),
            "years": label("Years of use"),
            "discount_rate": label("Discount rate a year"),
        }
        inputs = [self.fields.add_field(described(Economics, name), input_width) for name in captions]
        self._loss, self._trip_parts = inputs[0], (captions["trip_cost"], inputs[1])
        for number, (caption, field) in enumerate(zip(captions.values(), inputs, strict=True)):
            caption.setBuddy(field)
            grid.addWidget(caption, number, 0)
            grid.addWidget(field, number, 1)

    def refresh(self) -> None:
        project, problems = self._document.project, self._document.problems
        words, money = kind_words(project.system), project.measures.get("cost", "")
        self._loss_caption.setText(no_mnemonic(f"Price of {loss_price_words(project)}" + (money and f" ({money})")))
        self._loss.setAccessibleDescription(
            f"What {loss_price_words(project)} costs you, in the same money as the units."
        )
        self._loss.entry = priced_per(entry_for(described(Economics, "loss_cost"), money), _loss_unit(project))
        self.fields.refresh(problems)
        for part in self._trip_parts:
            part.setVisible(isinstance(project.system, SafetySystem) or bool((project.economics or _UNSET).trip_cost))
        summary = _summary(project.economics or _UNSET, money, words.losses)
        self.sum_up(summary, f"put a price on {words.losses}", mark_for(self.fields.own(problems)))
        if (needed := project.goal.minimises == "total_cost") != self._needed:
            self._needed = needed
            self.set_open(needed)

    def reveal(self, place: Place) -> None:
        self.set_open(True)
        if not self.fields.reveal(place):
            self._loss.setFocus()


def _loss_unit(project: Project) -> str:
    """What the price of failure is for, if that has a unit."""
    if getattr(project.system, "measure", "") == "volume":
        return project.output_unit
    return {"capacity": "h", "repairable": "h", "safety": "year"}.get(project.system.kind, "")


def _summary(economics: Economics, money: str, losses: str) -> str:
    parts = (
        economics.years != _UNSET.years and f"{format_number(economics.years)} years",
        economics.discount_rate and PERCENT.show(economics.discount_rate),
        economics.loss_cost and f"{losses} at {format_number(economics.loss_cost)} {money}".strip(),
    )
    return " · ".join(str(part) for part in parts if part)
