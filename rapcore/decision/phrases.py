"""One design against another, in a few words."""

from collections.abc import Sequence
from math import inf

from rapcore.analysis import Cell
from rapcore.decision.question import beats, objective
from rapcore.model import EvaluatedDesign, Filling, Project, Subsystem
from rapcore.model.tree import fillings_in, way
from rapcore.text import describe_filling, describe_voting, format_amount, format_rounded

_MOST_NAMED = 3  # subsystems in which two designs differ


def listed(phrases: Sequence[str], joint: str = "and") -> str:
    return f"{', '.join(phrases[:-1])} {joint} {phrases[-1]}" if len(phrases) > 1 else "".join(phrases)


def money(project: Project, amount: float, exactly: bool = False, resource: str = "cost") -> str:
    """Expected amounts are good to fewer digits than sums of prices."""
    figure = format_amount(amount) if exactly else format_rounded(amount, 3 if project.economics else 4)
    return f"{figure} {project.measures.get(resource, '')}".strip()


def spent(project: Project, amount: float, exactly: bool = False) -> str:
    """An amount of the resource that counts."""
    return money(project, amount, exactly, project.goal.resource)


def takes(project: Project, amount: str, direction: str = "") -> str:
    """Such as “costs 3 k€ more”, “takes 3 kg more mass” or “takes 80 kg of mass”."""
    if (resource := project.goal.resource) == "cost":
        return f"costs {amount} {direction}".strip()
    return f"takes {amount} {direction or 'of'} {resource}"


def percent(share: float) -> str:
    return "under 0.1%" if share < 0.001 else f"{format_rounded(100 * share, 2)}%"


def failure_change(project: Project, design: EvaluatedDesign, base: EvaluatedDesign) -> Cell:
    """Such as “12% more often” or “3.1 times as often”."""
    own, other = project.goal.failure_of(design), project.goal.failure_of(base)
    if own == other:
        return Cell("as often", 1.0)
    if not own or not other:
        return Cell("more often" if own else "never", inf if own else 0.0)
    ratio = own / other
    if ratio >= 2:
        return Cell(f"{format_rounded(ratio, 2)} times as often", ratio)
    if ratio <= 0.1:
        return Cell(f"1/{format_rounded(1 / ratio, 2)} as often", ratio)
    return Cell(f"{percent(abs(ratio - 1))} {'more' if ratio > 1 else 'less'} often", ratio)


def comparison(question: Project, design: EvaluatedDesign, base: EvaluatedDesign) -> Cell:
    """How a design does against the base by the goal's measure. The words follow “it”, as in “costs 3 (2%) more”."""
    if not beats(question, base, design) and not beats(question, design, base):
        return Cell("does as well", 0.0)
    if not question.goal.money:
        change = failure_change(question, design, base)
        words = "never fails" if change.value == 0 else f"fails {change.text}"
        return Cell(words, (change.value or 0.0) - 1)
    extra = objective(question, design) - (whole := objective(question, base))
    share = f" ({percent(abs(extra) / whole)})" if whole else ""
    total = " in total" if question.goal.minimises == "total_cost" else ""
    words = takes(question, spent(question, abs(extra)) + share, "more" if extra > 0 else "less") + total
    return Cell(words, extra / whole if whole else inf)


def _added(part: Subsystem, filling: Filling) -> dict[str, int]:
    installed = {version.name: version.not_bought for version in getattr(part, "versions", ())}
    return {name: max(count - installed[name], 0) for name, count in (filling.counts or {}).items()}


def installed_units(part: Subsystem, filling: Filling) -> int:
    return sum((filling.counts or {}).values()) - sum(_added(part, filling).values())


def describe_purchase(part: Subsystem, filling: Filling) -> str:
    """What a subsystem holds beyond the units that are installed."""
    if not installed_units(part, filling):
        return describe_filling(filling, part, opened=False)
    added = _added(part, filling)
    bought = filling.replace(counts=added, required=None)
    words = describe_filling(bought, part, opened=False) if any(added.values()) else "nothing"
    return words if filling.required is None else f"{words} (then {', '.join(describe_voting(filling))})"


def differences(project: Project, design: EvaluatedDesign, base: EvaluatedDesign, first: str = "") -> str:
    """What the design holds in the subsystems where it differs from the base. `first` names one to start with.

    The inside of an assembly is compared only where both use it.
    """

    def hardware(filling: Filling) -> Filling:
        return filling.model_copy(update={"unit_reliability": None, "inside": None})

    before = {each.site.path: each.filling for each in fillings_in(project.system, base)}
    changed = [
        (way(site.path), _instead(site.item, own, other))
        for site, own, _ in fillings_in(project.system, design)
        if (other := before.get(site.path, own)) != own and hardware(own) != hardware(other)
    ]
    if not changed:
        return "the same units" + (", tuned differently" if design.subsystems != base.subsystems else "")
    changed.sort(key=lambda pair: pair[0] != first)
    shown = changed if len(changed) <= _MOST_NAMED + 1 else changed[:_MOST_NAMED]
    rest = f"; and {len(changed) - len(shown)} more subsystems" if shown is not changed else ""
    return "; ".join(f"{name}: {words}" for name, words in shown) + rest


def _instead(part: Subsystem, own: Filling, other: Filling) -> str:
    words = "buy " * bool(installed_units(part, own)) + describe_purchase(part, own)
    return f"{words} (active)" if own.strategy == "active" != other.strategy else words
