"""The columns of the catalog's tables."""

from collections.abc import Callable
from math import inf, isfinite
from typing import Any

from app.catalog import up_down
from app.places import with_value
from app.terms import TERMS
from app.widgets import COUNT, NAME, PROBABILITY, Column, choice
from rapcore.model import (
    CapacityVersion,
    ExponentialLife,
    FixedLife,
    GammaLife,
    InputError,
    MissionSystem,
    MissionVersion,
    Project,
    WeibullLife,
)
from rapcore.text import resource_title

LIVES: dict[str, Any] = {"fixed": FixedLife, "exponential": ExponentialLife, "gamma": GammaLife, "weibull": WeibullLife}
_NO_LIMIT = "no limit"

SUBSYSTEM_COLUMNS = (
    Column("Subsystem", ("name",), NAME, TERMS["Subsystem"]),
    Column("Min units", ("min_units",), COUNT.blank_is(1), "The fewest units that the subsystem may hold."),
    Column("Max units", ("max_units",), COUNT, "The most units that the subsystem may hold.", _NO_LIMIT),
)
STATE_COLUMNS = (
    Column("Performance", ("performance",), explanation="What one unit delivers in this state; 0 when it is down."),
    Column("Probability", ("probability",), PROBABILITY, f"{TERMS['State']}\n\n{TERMS['Interval']}"),
)
DEMAND_COLUMNS = (
    Column("Demand level", ("level",), explanation=TERMS["Demand level"]),
    Column("Duration", ("weight",), explanation=TERMS["Duration"]),
)
TUNABLE_COLUMNS = (
    SUBSYSTEM_COLUMNS[0],
    Column("Alpha", ("alpha",), explanation=TERMS["Alpha"]),
    Column("Beta", ("beta",), explanation=TERMS["Beta"]),
    Column("Volume factor", ("volume",), explanation="n units take this factor × n² of volume."),
    Column("Weight factor", ("weight",), explanation="n units weigh this factor × n × e^(n/4), with their joints."),
    Column("Min reliability", ("reliability", 0), explanation="The least reliable unit that can be bought."),
    Column("Max reliability", ("reliability", 1), explanation="The most reliable unit that can be bought."),
    *SUBSYSTEM_COLUMNS[1:],
)


def version_columns(project: Project) -> list[Column]:
    system = project.system
    behaviour = _life_columns(system.show_mtbf) if isinstance(system, MissionSystem) else _UP_DOWN_COLUMNS
    uses = [
        Column(resource_title(project, name), ("uses", name), explanation=f"The {name} of one unit.", blank="0")
        for name in project.resources
    ]
    return [Column("Version", ("name",), NAME, TERMS["Version"]), *behaviour, *uses, *_COUNT_COLUMNS]


def _states_summary(version: CapacityVersion) -> str | None:
    if up_down.is_plain(version):
        return None
    return "1 state" if len(version.states) == 1 else f"{len(version.states)} states"


_COUNT_COLUMNS = (
    Column(
        "Min count",
        ("min_count",),
        COUNT.blank_is(0),
        TERMS["Minimum count"],
        "0",
        get=lambda version: version.min_count or None,
    ),
    Column("Max count", ("max_count",), COUNT, TERMS["Maximum count"], _NO_LIMIT),
)
_UP_DOWN_COLUMNS = [
    Column(
        "Capacity",
        ("states", "capacity"),
        explanation=TERMS["Capacity"],
        get=lambda version: up_down.up_state(version).performance,
        put=up_down.with_capacity,
        locked=_states_summary,
        why_locked="This version has a table of states. Edit it below.",
    ),
    Column(
        "Availability",
        ("states", "availability"),
        PROBABILITY,
        f"{TERMS['Availability']}\n\n{TERMS['Interval']}",
        get=lambda version: up_down.up_state(version).probability,
        put=up_down.with_availability,
        locked=lambda version: None if up_down.is_plain(version) else "see below",
        why_locked="This version has a table of states. Edit it below.",
    ),
]


def _life_columns(show_mtbf: bool) -> list[Column]:
    kinds = choice({kind: kind.capitalize() for kind in LIVES})
    chance = f"The chance that one unit survives the mission.\n\n{TERMS['Interval']}"
    shape_setter = _with_shape_and_same_mean if show_mtbf else None
    return [
        Column("Life", ("life", "kind"), kinds, TERMS["Life"], put=_with_life_kind),
        _life_column("Reliability", "reliability", chance, entry=PROBABILITY),
        _life_column("MTBF", "rate", TERMS["MTBF"], get=_mean_life, put=_with_mean_life)
        if show_mtbf
        else _life_column("Failure rate", "rate", TERMS["Failure rate"]),
        _life_column("Scale", "scale", TERMS["Scale"]),
        _life_column("Shape", "shape", TERMS["Shape"], put=shape_setter),
    ]


def _life_column(
    title: str, field: str, explanation: str, put: Callable[[Any, Any], Any] | None = None, **options: Any
) -> Column:
    having = " or ".join(kind.capitalize() for kind, life in LIVES.items() if field in life.model_fields)
    return Column(
        title,
        ("life", field),
        explanation=explanation,
        put=put,
        locked=lambda version: None if hasattr(version.life, field) else "–",
        why_locked=f"{title} is for lives of the kind {having}. Change the Life column first.",
        **options,
    )


def _with_life_kind(version: MissionVersion, kind: str) -> MissionVersion:
    """Keeps the figures that both kinds have."""
    kept = {name: value for name, value in version.life if name != "kind" and name in LIVES[kind].model_fields}
    return version.replace(life=LIVES[kind](**kept))


def _mean_life(version: Any) -> float | None:
    rate = version.life.rate
    if rate is None:
        return None
    return float(f"{_gamma_shape(version) / rate:.12g}") if rate else inf


def _with_mean_life(version: MissionVersion, mean: float | None) -> MissionVersion:
    if mean is not None and (mean <= 0 or not isfinite(_gamma_shape(version) / mean)):
        raise InputError("The MTBF must be above 0.")
    return with_value(version, ("life", "rate"), None if mean is None else _gamma_shape(version) / mean)


def _with_shape_and_same_mean(version: MissionVersion, shape: float | None) -> MissionVersion:
    changed = with_value(version, ("life", "shape"), shape)
    if isinstance(version.life, GammaLife) and version.life.rate:
        return with_value(changed, ("life", "rate"), version.life.rate / _gamma_shape(version) * _gamma_shape(changed))
    return changed


def _gamma_shape(version: MissionVersion) -> float:
    """An exponential life is a gamma life of shape 1, and so is one whose shape is not usable yet."""
    shape = version.life.shape if isinstance(version.life, GammaLife) else None
    return shape if shape is not None and shape > 0 else 1.0
