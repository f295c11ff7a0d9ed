"""Guesses which columns name a catalog's rows, and so whether these are alternatives, in series or side by side."""

import re

from rapcore.tables.reading.draft import Draft, Evidence
from rapcore.tables.reading.headings import Column
from rapcore.tables.reading.meanings import COST, IGNORE, has_word, key
from rapcore.text.units import measure

# These serve as the subsystem's or the version's name where no column is called that, the likeliest first.
_GROUPS = "stage block station function group system section assembly category component equipment item name"
_VERSIONS = (
    "model modell variant option alternative choice type typ componenttype partname part product component "
    "equipment unit partnumber partno item name description"
)
_ASSEMBLIES = "subassembly board module pcb baugruppe"
_DESIGNATORS = "designator designators refdes referencedesignator"  # these name places on a board
_PARTS = (
    f"{_DESIGNATORS} ref reference references part partname component item bauteil equipment "
    "name description bezeichnung parttype componenttype partnumber partno mpn"
)
STAND_INS = frozenset(f"{_GROUPS} {_VERSIONS} {_ASSEMBLIES} {_PARTS}".split())
_CHOICES = "model modell variant option alternative choice product".split()  # noqa: SIM905
_SORTS = ("station", "group", "category", "item", "name")  # these may sort units that work side by side
_FUELS = (
    r"coal|lignite|gas|ng|oil|diesel|nuclear|hydro|wind|solar|pv|biomass|geothermal|thermal|renewables?|[co]cgt|ct"
    r"|peak(er|ing)|base ?load|\w*kohle|erdgas|kernenergie"
)


def is_priced(draft: Draft) -> bool:
    cost = draft.find(COST)
    return cost is not None and (any(cost.numbers) or not cost.numbers)


def guess_names(draft: Draft) -> None:
    if draft.has("Capacity"):
        _capacity_names(draft)
    elif not _parts_list(draft):
        _catalog_names(draft)
    _unusual_versions(draft)


def _unusual_versions(draft: Draft) -> None:
    """Under a heading such as “Pump type”, words that tell a subsystem's rows apart beat numbers as their names."""
    group = draft.find("Subsystem")
    if group is None or draft.has("Version", "Part", "Quantity", "Alpha", "Probability", "Probability low"):
        return
    groups: list[str] = []
    for name in group.cells:
        groups.append(name or (groups[-1] if groups else ""))
    for evidence in draft.open():
        is_whole = len(set(zip(groups, map(key, evidence.texts), strict=False))) == len(draft.source.body)
        if evidence.says(f"type|name|{'|'.join(_CHOICES)}") and not evidence.is_numeric and is_whole:
            evidence.take("Version")
            return


def _stand_in(draft: Draft, names: str, besides: Evidence | None = None) -> Evidence | None:
    free = {
        key(each.title): each
        for each in reversed(draft.columns)
        if each.column in (None, Column(IGNORE)) and not each.is_corrected and each is not besides
    }
    return next((free[name] for name in names.split() if name in free), None)


def _offers_choice(draft: Draft) -> bool:
    return is_priced(draft) or draft.has("Max count", "Min units", "Max units", "Mixing", "Redundancy")


def _parts_list(draft: Draft) -> bool:
    """Rows with a quantity, or the parts of assemblies with no price, are all needed. They are no alternatives."""
    if draft.has("Version", "Alpha"):
        return False
    group = draft.find("Subsystem") or _stand_in(draft, f"assembly {_ASSEMBLIES}")
    part = draft.find("Part") or _stand_in(draft, _PARTS)
    has_choices = _stand_in(draft, " ".join(_CHOICES)) is not None
    is_unpriced_board = group and group.column is None and part and not has_choices and not _offers_choice(draft)
    places = _stand_in(draft, _DESIGNATORS)
    is_placed = places and _is_distinct(places) and len(places.texts) == len(places.cells) and not has_choices
    if not (draft.has("Part", "Quantity") or is_unpriced_board or is_placed):
        return False
    part = part or _stand_in(draft, _VERSIONS) or _first_of_words(draft)
    group = group or _stand_in(draft, "stage block station function group system section", besides=part)
    for evidence, role in ((group, "Subsystem"), (part, "Part")):
        if evidence and not draft.has(role):
            evidence.take(role)
    return True


def _catalog_names(draft: Draft) -> None:
    group = draft.find("Subsystem") or _stand_in(draft, _GROUPS) or _stand_in(draft, _ASSEMBLIES)
    version = draft.find("Version") or _stand_in(draft, _VERSIONS, besides=group)
    if group is None and not (version and (version.column or version.name in _CHOICES)):
        group, version = _stand_in(draft, _PARTS) or version or _first_of_words(draft), None
        if group:
            group.take(
                "Subsystem", doubt="was read as the subsystems, so all rows are needed and none is an alternative"
            )
    if group and not draft.has("Subsystem"):
        group.take("Subsystem")
    if version and not draft.has("Version"):
        is_board = (
            group and group.name in f"assembly {_ASSEMBLIES}".split() and len(set(group.texts)) < len(version.texts)
        )
        doubt = "was read as alternatives, of which one is enough. If every row is needed, set it to Part"
        is_part = version.name in _PARTS.split() and (is_board or version.name in ("part", "component", "item"))
        version.take("Version", doubt=doubt if is_part else "")


def _capacity_names(draft: Draft) -> None:
    group = None if draft.has("Subsystem") else _stand_in(draft, _GROUPS)
    version = draft.find("Version") or _stand_in(draft, _VERSIONS, besides=group)
    if group and _works_side_by_side(draft, group, has_versions=version is not None):
        if not draft.has("Version") and _is_distinct(group) and not (version and _is_distinct(version)):
            doubt = "was read as units side by side. If it names stages in series, set it to Subsystem"
            group.take("Version", doubt="" if _is_of_generators(draft) or draft.has("Quantity") else doubt)
        else:
            is_doubtful = not _names_fuels(group) and not (
                _is_of_generators(draft) and group.name in ("station", "name")
            )
            group.leave_out(
                "all units work side by side. If it names stages in series, set it to Subsystem", is_doubtful
            )
    elif group:
        may_be_fleet = group.name in _SORTS or draft.has("Quantity") or _has_outage_rate(draft)
        is_plain = group.name == "stage" or (version is not None and not may_be_fleet)
        doubt = "was read as subsystems in series, each of which must carry the whole demand"
        group.take("Subsystem", doubt="" if is_plain or len(set(group.texts)) < 2 else doubt)
    if not draft.has("Subsystem", "Version") and not (version and _is_distinct(version)):
        version = next((each for each in draft.open() if _is_distinct(each) and not each.is_numeric), version)
        version = version or _first_of_words(draft)
    if version and not draft.has("Version"):
        version.take("Version")
    if not draft.has("Subsystem", "Quantity") and not _offers_choice(draft):
        for evidence, _ in draft.guessed("Min count"):
            evidence.take("Quantity")  # with nothing to buy, what is installed is all there is


def _works_side_by_side(draft: Draft, group: Evidence, has_versions: bool) -> bool:
    if group.name == "stage":
        return False
    if _names_fuels(group):
        return True
    if group.name in _SORTS:
        has_choices = _offers_choice(draft) or _stand_in(draft, "variant option alternative choice")
        exists = draft.has("Quantity") or not has_choices
        return exists or _has_outage_rate(draft) or (not has_versions and _is_of_generators(draft))
    return not has_versions and _has_outage_rate(draft)


def _has_outage_rate(draft: Draft) -> bool:
    chance = draft.find("Unavailability")
    return chance is not None and bool(re.search("outage|^w?e?for", key(chance.title)))


def _is_of_generators(draft: Draft) -> bool:
    capacity = draft.find("Capacity")
    size = measure(capacity.unit) if capacity else None
    return _has_outage_rate(draft) or bool(size and size[0] == "w" and size[1] >= 10**6)


def _names_fuels(evidence: Evidence) -> bool:
    """“Gas” and “Oil CT” do. “Gas compressors” and “Oil pumps” are stages."""
    names = set(evidence.texts)
    fuels = [
        name for name in names if has_word(_FUELS, name) and not has_word(r"(pump|compressor|filter|cooler)s?", name)
    ]
    return 2 * len(fuels) > len(names)


def _is_distinct(evidence: Evidence) -> bool:
    return len(set(evidence.texts)) == len(evidence.texts) > 0


def _first_of_words(draft: Draft) -> Evidence | None:
    return next((each for each in draft.open() if each.texts and not each.is_numeric), None)
