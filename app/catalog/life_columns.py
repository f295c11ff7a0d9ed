"""How a version of a mission system fails."""

from math import inf, isfinite
from typing import Any

from app.terms import TERMS
from app.widgets import Column, choice, column_for
from rapcore.model import (
    ExponentialLife,
    FixedLife,
    GammaLife,
    InputError,
    MissionVersion,
    RepairableVersion,
    WeibullLife,
)
from rapcore.model.fields import Described, described
from rapcore.model.places import with_value

LIVES: dict[str, Any] = {"fixed": FixedLife, "exponential": ExponentialLife, "gamma": GammaLife, "weibull": WeibullLife}


def life_columns(show_mtbf: bool) -> list[Column]:
    kinds = choice({kind: kind.capitalize() for kind in LIVES})
    reliability, mean = described(FixedLife, "reliability"), column_for(described(RepairableVersion, "mtbf"))
    as_mean = {"title": mean.title, "entry": mean.entry, "explanation": mean.explanation}
    return [
        Column("Life", ("life", "kind"), kinds, TERMS["Life"], put=_with_life_kind),
        _life_column(reliability, explanation=f"{reliability.about.help}\n\n{TERMS['Interval']}"),
        _life_column(
            described(GammaLife, "rate"), **(as_mean | {"get": _mean_life, "put": _with_mean_life} if show_mtbf else {})
        ),
        _life_column(described(WeibullLife, "scale")),
        _life_column(described(WeibullLife, "shape"), put=_with_shape_and_same_mean if show_mtbf else None),
    ]


def _life_column(field: Described, **changes: Any) -> Column:
    (name,) = field.place
    having = " or ".join(kind.capitalize() for kind, life in LIVES.items() if name in life.model_fields)
    return column_for(
        field,
        place=("life", name),
        locked=lambda version: None if hasattr(version.life, name) else "–",
        why_locked=f"This column is for lives of the kind {having}. Change the Life column first.",
        **changes,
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
