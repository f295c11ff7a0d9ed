"""The designs on the table: those of a run and around its answer, the pinned ones, and those being tried by hand."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

from PySide6.QtCore import QObject, Signal

from app.document import Document, Run
from app.tasks import LatestTask
from rapcore.analysis import evaluate_each
from rapcore.brevity import Brevity
from rapcore.decision import Around, sensible_design
from rapcore.decision.phrases import spent
from rapcore.decision.recommendation import is_another
from rapcore.model import Design, EvaluatedDesign, InputError, PinnedDesign, Project
from rapcore.model.aspects import EXPLANATION, differences
from rapcore.model.limits import MAX_PINNED

Origin = Literal["draft", "pinned", "run", "around"]
OWN: tuple[Origin, ...] = ("draft", "pinned")
Key = tuple[Origin, str]
Figures = EvaluatedDesign | str  # or why there are none
_ANSWER = "Answer"


@dataclass(frozen=True, eq=False)
class Candidate:
    """The user's own designs belong to the project as it is now, and the others to the project that was solved."""

    origin: Origin
    name: str
    project: Project
    design: Design
    figures: EvaluatedDesign | None = None  # None while they are worked out, or with a fault
    fault: str = ""
    heading: str = ""  # where the name says too little outside the list

    @property
    def key(self) -> Key:
        return self.origin, self.name

    @property
    def title(self) -> str:
        return self.heading or self.name

    @property
    def in_a_sentence(self) -> str:
        return "the answer" if (self.origin, self.title) == ("run", _ANSWER) else self.title

    @property
    def is_own(self) -> bool:
        return self.origin in OWN


@dataclass(frozen=True)
class Draft:
    design: Design
    basis: Candidate | None  # what it was changed from
    pinned_as: str | None = None  # it stays out of sight while that pin lasts, and comes back if the pin is undone

    def is_pinned_as(self, pin: PinnedDesign) -> bool:
        return pin.name == self.pinned_as or (self.pinned_as is not None and pin.design == self.design)


def unused_name(wish: str, taken: Sequence[str]) -> str:
    return next(name for number in count(1) if (name := wish if number == 1 else f"{wish} {number}") not in taken)


def _evaluated(project: Project, designs: Sequence[Design]) -> list[Figures]:
    try:
        outcomes = evaluate_each(project, designs)
    except InputError as error:
        return [f"It cannot be evaluated until the catalog is complete. {str(error).splitlines()[0]}"] * len(designs)
    return [f"It does not fit the catalog. {each}" if isinstance(each, InputError) else each for each in outcomes]


class Shortlist(QObject):
    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.run: Run | None = None
        self.drafts: dict[str, Draft] = {}
        self.own: list[Candidate] = []  # drafts, then pinned designs
        self.found: list[Candidate] = []
        self.headline: Candidate | None = None  # the design of the run to look at first
        self.safest: Candidate | None = None  # where that is another
        self._cheaper: list[Candidate] = []  # the neighbours of a single answer
        self._dearer: list[Candidate] = []
        self._alternatives: list[Candidate] = []  # those that the user asked to see
        self.saved_draft: str | None = None  # the name of the draft that is the project's hand-made design
        self._evaluated_for = document.project
        self._brevity: Brevity | None = None
        self._known: dict[int, tuple[Design, Figures]] = {}  # by id; holding the design keeps its id taken
        self._evaluation = LatestTask(self, self._learn, lambda _error: None)

    @property
    def candidates(self) -> list[Candidate]:
        return [*self.own, *self._alternatives, *self.curve]

    @property
    def curve(self) -> list[Candidate]:
        """The run's designs, between any neighbours."""
        return [*self._cheaper, *self.found, *self._dearer]

    @property
    def brevity(self) -> Brevity:
        """For all that is said of the listed designs."""
        if self._brevity is None:
            project = self.run.project if self.run else self.document.project
            self._brevity = Brevity(project, [each.figures for each in self.candidates if each.figures])
        return self._brevity

    @property
    def pending(self) -> bool:
        return any(candidate.figures is None and not candidate.fault for candidate in self.own)

    def show_run(self, run: Run | None) -> None:
        """Takes effect with the next `refresh`."""
        for name, draft in self.drafts.items():
            if self.run is not None and (basis := draft.basis) is not None and basis in self.curve:
                # Its name will now stand for another design.
                earlier = "before the edit" if self.run.automatic else f"of run {self.run.number}"
                self.drafts[name] = replace(draft, basis=replace(basis, heading=f"{basis.title} {earlier}"))
        self.run, self.found, self.headline, self.safest = run, [], None, None
        self._cheaper, self._dearer, self._alternatives = [], [], []
        if run is None or not (designs := run.result.designs):
            return
        if run.project.goal.is_front:
            self.found = [
                Candidate("run", str(number), run.project, design, design, heading=f"Design {number}")
                for number, design in enumerate(designs, 1)
            ]
        else:
            self.found = [Candidate("run", _ANSWER, run.project, designs[0], designs[0])]
        self.headline = self.found[sensible_design(run.project, designs)]

    def add_neighbours(self, around: Around) -> bool:
        """Lists them once, beside a single answer. Returns whether there is anything new for the next `refresh`."""
        answer, near, project = self.headline, around.neighbours, around.project
        if near is None or answer is None or answer.design is not around.design:
            return False
        if project.goal.is_front or self._cheaper or self._dearer:
            return False

        names: list[str] = []

        def neighbour(design: EvaluatedDesign) -> Candidate:
            extra = project.goal.spent_on(design) - project.goal.spent_on(around.design)
            names.append(unused_name(f"{spent(project, abs(extra))} {'less' if extra < 0 else 'more'}", names))
            return Candidate("around", names[-1], project, design, design)

        self._cheaper = [neighbour(design) for design in near.designs[: near.position]]
        self._dearer = [neighbour(design) for design in near.designs[near.position + 1 :]]
        return bool(self._cheaper or self._dearer)

    def add_safest(self, around: Around) -> bool:
        """As `add_neighbours`. A neighbour that is the safest takes its name."""
        design = around.safest and around.safest.design
        if self.safest or not (
            design and is_another(around) and self.headline and self.headline.design is around.design
        ):
            return False
        name = "Safest" if around.safest and around.safest.proved else "Safest found"
        key = self.add_alternative(name, design)
        for listed in (self._cheaper, self._dearer, self._alternatives):
            listed[:] = [replace(each, name=name) if each.key == key else each for each in listed]
        self.safest = next(each for each in self.candidates if each.key in (key, ("around", name)))
        return True

    def add_alternative(self, wish: str, design: EvaluatedDesign) -> Key:
        """Unless the design is listed already. Takes effect with the next `refresh`."""
        assert self.run is not None
        others = [*self.curve, *self._alternatives]
        if listed := next((other for other in others if other.design.subsystems == design.subsystems), None):
            return listed.key
        name = unused_name(wish, [other.name for other in others])
        self._alternatives.append(Candidate("around", name, self.run.project, design, design))
        return "around", name

    def forget(self) -> None:
        self.drafts, self.saved_draft = {}, None
        self.show_run(None)

    def refresh(self) -> None:
        project = self.document.project
        self._follow_hand_made(project.hand_made)
        if differences(project, self._evaluated_for) & EXPLANATION:
            self._evaluated_for, self._known = project, {}
        self.own = [
            self._candidate("draft", name, draft.design)
            for name, draft in self.drafts.items()
            if not any(draft.is_pinned_as(pin) for pin in project.pinned)
        ]
        names: list[str] = []
        for pin in project.pinned:
            names.append(unused_name(pin.name or "Pinned design", names))  # a file may hold one name twice
            self.own.append(self._candidate("pinned", names[-1], pin.design))
        self._known = {key: self._known[key] for own in self.own if (key := id(own.design)) in self._known}
        if unknown := [own.design for own in self.own if id(own.design) not in self._known]:
            self._evaluation.request(lambda _task: (unknown, _evaluated(project, unknown)))
        else:
            self._evaluation.drop()
        self._brevity = None
        self.changed.emit()

    def _follow_hand_made(self, design: Design | None) -> None:
        """Opening, Undo and renaming change the project's hand-made design, and its draft follows."""
        saved = self.drafts.get(self.saved_draft or "")
        if design is None:
            if saved is not None and saved.pinned_as is None:
                self.drafts = {name: draft for name, draft in self.drafts.items() if draft is not saved}
            self.saved_draft = None
        elif saved is None or saved.design != design:
            name = next((name for name, draft in self.drafts.items() if draft.design == design), None)
            if name is None:
                name = self.saved_draft or unused_name("Made by hand", list(self.drafts))
                self.drafts[name] = Draft(design, saved.basis if saved else None)
            self.saved_draft = name

    def _candidate(self, origin: Origin, name: str, design: Design) -> Candidate:
        _, figures = self._known.get(id(design), (design, ""))
        if isinstance(figures, str):
            return Candidate(origin, name, self.document.project, design, fault=figures)
        return Candidate(origin, name, self.document.project, design, figures)

    def _learn(self, outcome: tuple[list[Design], list[Figures]]) -> None:
        self._known |= {id(design): (design, figures) for design, figures in zip(*outcome, strict=True)}
        self.refresh()

    def put_draft(self, design: Design, basis: Candidate | None, wish: str = "What if") -> Key:
        """Changes `basis` if that is a draft, and otherwise starts one. Takes effect with the next `refresh`.

        The project keeps the draft that was changed last, but a what-if never displaces a design that was entered.
        """
        if basis is not None and basis.origin == "draft":
            name, basis = basis.name, self.drafts[basis.name].basis
        else:
            name = unused_name(wish, [*self.drafts, *(own.name for own in self.own)])
        self.drafts[name] = Draft(design, basis)
        saved = self.drafts.get(self.saved_draft or "")
        if saved is None or saved.basis is not None or basis is None:
            self.saved_draft = name
            self.document.edit(self.document.project.replace(hand_made=design), "change design by hand")
        return "draft", name

    def pin(self, candidate: Candidate, name: str) -> None:
        """Pins a design, or renames a pinned one. Raises InputError."""
        project = self.document.project
        pinned = [own for own in self.own if own.origin == "pinned"]
        if not name:
            raise InputError("A pinned design needs a name.")
        if any(own.name == name and own.key != candidate.key for own in pinned):
            raise InputError(f"There is already a pinned design named “{name}”.")
        pins = list(project.pinned)
        if candidate.origin == "pinned":
            position = [own.key for own in pinned].index(candidate.key)
            pins[position] = pins[position].replace(name=name)
        elif len(pins) >= MAX_PINNED:
            raise InputError(f"A project keeps at most {MAX_PINNED:,} pinned designs.")
        else:
            pins.append(PinnedDesign(name=name, design=Design(subsystems=candidate.design.subsystems)))
            if candidate.origin == "draft":
                self.drafts[candidate.name] = replace(self.drafts[candidate.name], pinned_as=name)
                if candidate.name == self.saved_draft:
                    project = project.replace(hand_made=None)
        step = "rename pinned design" if candidate.origin == "pinned" else "pin design"
        self.document.edit(project.replace(pinned=pins), step)

    def remove(self, candidates: Sequence[Candidate]) -> None:
        """Unpins the pinned designs among these, and discards the drafts."""
        project, keys = self.document.project, {candidate.key for candidate in candidates}
        pinned = (own for own in self.own if own.origin == "pinned")
        gone = [pin for pin, own in zip(project.pinned, pinned, strict=True) if own.key in keys]
        self.drafts = {
            name: draft
            for name, draft in self.drafts.items()
            if ("draft", name) not in keys and not any(map(draft.is_pinned_as, gone))
        }
        kept = [pin for pin in project.pinned if not any(pin is other for other in gone)]
        hand_made = project.hand_made if self.saved_draft in self.drafts else None
        self.document.edit(
            project.replace(pinned=kept, hand_made=hand_made), "unpin design" if gone else "discard design"
        )
        self.refresh()
