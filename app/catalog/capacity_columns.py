"""What a version of a capacity system delivers: one row for a unit that is up or down, and else a table of states."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import zip_longest

from app.catalog.columns import REPAIR_COLUMNS, implied_availability
from app.terms import TERMS
from app.widgets import PROBABILITY, Column, column_for
from rapcore.model import CapacityVersion, InputError, State
from rapcore.model.fields import described
from rapcore.model.limits import MAX_STATES
from rapcore.model.up_down import Probability, up_down_states, up_state

_CAPACITY = column_for(described(CapacityVersion, "capacity"))
STATE_COLUMNS = (
    column_for(described(State, "performance")),
    column_for(described(State, "probability"), explanation=f"{TERMS['State']}\n\n{TERMS['Interval']}"),
)
BY_REPAIR = "This version is given by its MTBF and MTTR. Clear both first."
_IN_TABLE = "This version has a table of states. Edit it below."
_BETWEEN_STATES = "|"


@dataclass(frozen=True)
class _UpColumn(Column):
    """One field of the up state. Of a state table it copies and takes a list, as in 0 | 25 | 50."""

    field: str = ""

    def copied(self, row: CapacityVersion) -> str:
        if not needs_states(row):
            return self.text(row)
        values = [self.entry.show(getattr(state, self.field)) for state in row.states]
        return f" {_BETWEEN_STATES} ".join(values) if len(values) > 1 else f"{values[0]} {_BETWEEN_STATES}"

    def typed(self, row: CapacityVersion, text: str) -> CapacityVersion:
        if _BETWEEN_STATES in text and not row.is_assembly:
            values = [
                self.entry.read(part) for part in text.strip().removesuffix(_BETWEEN_STATES).split(_BETWEEN_STATES)
            ]
            return _with_states(row, self.field, values)
        if self.field == "probability" and row.by_repair and text.strip():
            raise InputError(BY_REPAIR)
        return super().typed(row, text)  # type: ignore[no-any-return]


def needs_states(version: CapacityVersion) -> bool:
    return up_state(version) is None


def capacity_columns(with_repair: bool) -> list[Column]:
    capacity = _UpColumn(
        _CAPACITY.title,
        _CAPACITY.place,
        _CAPACITY.entry,
        _CAPACITY.explanation,
        get=lambda version: _up(version).performance,
        put=_with_capacity,
        locked=_range_of_states,
        why_locked=_IN_TABLE,
        also_at=(("states",),),
        field="performance",
    )
    availability = _UpColumn(
        "Availability",
        ("availability",),
        PROBABILITY,
        f"{TERMS['Availability']}\n\n{TERMS['Interval']}",
        get=lambda version: _up(version).probability,
        put=lambda version, chance: _as_states(version, _up(version).performance, chance),
        locked=_availability_elsewhere,
        why_locked=_IN_TABLE,
        also_at=(("states",),),
        field="probability",
    )
    times = [
        replace(column, put=partial(_with_time, str(column.place[0])), locked=_no_times, why_locked=_IN_TABLE)
        for column in (REPAIR_COLUMNS if with_repair else ())
    ]
    return [capacity, *times, availability]


def _up(version: CapacityVersion) -> State:
    return up_state(version) or State()


def _range_of_states(version: CapacityVersion) -> str | None:
    if not needs_states(version):
        return None
    known = [state.performance for state in version.states if state.performance is not None]
    return " to ".join(dict.fromkeys(map(_CAPACITY.entry.show, (min(known), max(known))))) if known else "–"


def _availability_elsewhere(version: CapacityVersion) -> str | None:
    if needs_states(version):
        return f"{len(version.states)} state{'s' * (len(version.states) != 1)}, below"
    return implied_availability(version) if version.by_repair else None


def _no_times(version: CapacityVersion) -> str | None:
    return "–" if needs_states(version) and not version.by_repair else None


def _as_states(version: CapacityVersion, capacity: float | None, availability: Probability) -> CapacityVersion:
    states = () if capacity is None and availability is None else up_down_states(capacity, availability)
    return version.replace(states=states, capacity=None)


def _with_capacity(version: CapacityVersion, capacity: float | None) -> CapacityVersion:
    if version.by_repair:
        return version.replace(states=(), capacity=capacity)
    return _as_states(version, capacity, _up(version).probability)


def _with_time(field: str, version: CapacityVersion, hours: float | None) -> CapacityVersion:
    """The first time takes the place of the availability, and clearing the last gives the place back."""
    changed, capacity = version.replace(**{field: hours}), _up(version).performance
    if needs_states(version):  # a file that gave both: the states stay, so that the times can be cleared
        return changed.replace(capacity=None)
    if changed.mtbf is None and changed.mttr is None:
        return _as_states(changed, capacity, None)
    return changed.replace(states=(), capacity=capacity)


def _with_states(version: CapacityVersion, field: str, values: Sequence[Probability]) -> CapacityVersion:
    if len(values) > MAX_STATES:
        raise InputError(f"That makes {len(values):,} states, and a version has at most {MAX_STATES}.")
    earlier = zip_longest(version.states[: len(values)], values)
    states = [(state or State()).replace(**{field: value}) for state, value in earlier]
    return version.replace(states=states, capacity=None, mtbf=None, mttr=None)
