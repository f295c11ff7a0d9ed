"""The rules for the columns that name a catalog's rows, and so make these alternatives, a series or a fleet."""

import re

from rapcore.tables.reading.counts import designators
from rapcore.tables.reading.guessing.evidence import Evidence, Known
from rapcore.tables.reading.guessing.rules import (
    ALWAYS,
    DISTINCT,
    FREE,
    GUESS,
    LEFTMOST,
    SHORT,
    TEXT,
    WORDS,
    Phases,
    Rule,
    Test,
    found_by,
    has,
    named,
    says,
    short,
)
from rapcore.tables.reading.meanings import COST, IGNORE, has_word, key
from rapcore.text.units import measure

# These serve as the subsystem's or the version's name where no column is called that, the likeliest first.
_STAGES = "stage block station function group system section"
_GROUPS = f"{_STAGES} assembly category component equipment item name"
_CHOICES = "model modell variant option alternative choice product subtype"
_VERSIONS = (
    "model modell variant option alternative choice subtype type typ componenttype partname part product component "
    "equipment unit partnumber partno item name description"
)
_ASSEMBLIES = "assembly subassembly board module pcb baugruppe"
_DESIGNATORS = "designator designators refdes referencedesignator"  # these name places on a board
_PARTS = (
    f"{_DESIGNATORS} ref refs reference references part partname component item bauteil equipment "
    "name description bezeichnung parttype componenttype partnumber partno mpn"
)
_SORTS = named("station|group|category|item|name")  # these may sort units that work side by side
_FUELS = (
    r"coal|lignite|gas|ng|oil|diesel|nuclear|hydro|wind|solar|pv|biomass|geothermal|thermal|renewables?|[co]cgt|ct"
    r"|peak(er|ing)|base ?load|\w*kohle|erdgas|kernenergie"
)


def _stand_in(t: Known, names: str, besides: Evidence | None = None) -> Evidence | None:
    free = {key(each.title): each for each in reversed(t.open) if each is not besides and each not in t.objections}
    return next((free[name] for name in names.split() if name in free), None)


def _best(names: str) -> Test:
    return found_by(lambda t: _stand_in(t, names))


def _any(names: str) -> Test:
    return Test(lambda _, t: _stand_in(t, names))


def _group(t: Known) -> Evidence | None:
    return t.find("Subsystem") or _stand_in(t, _GROUPS)


def _version(t: Known) -> Evidence | None:
    return t.find("Version") or _stand_in(t, _VERSIONS, besides=_group(t))


IS_PRICED = Test(lambda _, t: (cost := t.find(COST)) and (any(cost.numbers) or not cost.numbers))
OFFERS_CHOICE = IS_PRICED | has("Max count", "Min units", "Max units", "Mixing", "Redundancy")


@Test
def _is_placed(c: Evidence, t: Known) -> bool:
    places = _stand_in(t, _DESIGNATORS)
    is_listed = any(designators(text) > 1 for each in t.open if each.says(r"refs?|references?") for text in each.texts)
    return is_listed or bool(places and places.is_distinct and len(places.texts) == len(places.cells))


@Test
def _has_outage_rate(_: Evidence, t: Known) -> bool:
    chance = t.find("Unavailability")
    return chance is not None and bool(re.search("outage|^w?e?for", key(chance.title)))


@Test
def _names_fuels(c: Evidence, _: Known) -> bool:
    """“Gas” and “Oil CT” do. “Gas compressors” and “Oil pumps” are stages."""
    names = set(c.texts)
    fuels = [n for n in names if has_word(_FUELS, n) and not has_word("(pump|compressor|filter|cooler)s?", n)]
    return 2 * len(fuels) > len(names)


@Test
def _tells_rows_apart(c: Evidence, t: Known) -> bool:
    """Within each subsystem."""
    group, name, pairs = t.find("Subsystem"), "", set()
    for row, text in enumerate(c.cells):
        name = (group and group.cells[row]) or name
        pairs |= {(name, key(text))} if text else set()
    return len(pairs) == len(t.table.body)


@Test
def _has_versions(_: Evidence, t: Known) -> bool:
    """Whether the headings promise groups or choices. If not, each row is a subsystem of its own."""
    given = (t.table.corrections.get(each.index, each.heading) for each in t.columns)
    names = f"{_GROUPS} {_ASSEMBLIES} {_CHOICES}".split()
    return any(column and column.role in ("Subsystem", "Version") for column in given) or any(
        key(each.title) in names for each in t.columns
    )


_UNKNOWN = FREE & TEXT
_SAYS_CHOICE = says(f"type|name|{_CHOICES.replace(' ', '|')}")
_IS_BOARD = ~has("Subsystem") & _any(_ASSEMBLIES) & _any(_PARTS) & ~OFFERS_CHOICE
# Rows with a quantity, or the parts of assemblies with no price, are all needed. They are no alternatives.
_PARTS_LIST = ~has("Capacity", "Version", "Alpha") & (
    has("Part", "Quantity", "Outline level") | (_IS_BOARD | _is_placed) & ~_any(_CHOICES)
)
_CATALOG = ~has("Capacity", "Part") & ~_PARTS_LIST
_HAS_CHOICES = has("Version") | _any(_CHOICES)
_REPEATS = Test(lambda c, _: len(set(c.texts)) < len(c.cells))
_OF_GENERATORS = _has_outage_rate | Test(
    lambda _, t: (
        (capacity := t.find("Capacity")) and (size := measure(capacity.unit)) and size[0] == "w" and size[1] >= 10**6
    )
)
_NO_VERSION = Test(lambda _, t: not t.once(_version))
_VERSIONS_DISTINCT = Test(lambda _, t: (version := t.once(_version)) and version.is_distinct)
_ARE_INSTALLED = has("Quantity") | ~OFFERS_CHOICE & ~_any("variant option alternative choice")
_SIDE_BY_SIDE = ~named("stage") & (
    _names_fuels
    | _SORTS & (_ARE_INSTALLED | _has_outage_rate | _NO_VERSION & _OF_GENERATORS)
    | _NO_VERSION & _has_outage_rate
)
_SORTS_UNITS = has("Capacity") & found_by(_group)
_IF_STAGES = "If it names stages in series, set it to Subsystem"
_IN_SERIES = "was read as subsystems in series, each of which must carry the whole demand"
_ALL_NEEDED = {ALWAYS: "was read as the subsystems, so all rows are needed and none is an alternative"}
_OF_A_FLEET = has("Capacity") & ~has("Subsystem")
_ON_A_BOARD = Test(
    lambda c, t: (
        (group := t.find("Subsystem"))
        and group.name in _ASSEMBLIES.split()
        and len(set(group.texts)) < len(c.texts)
        and c.name in _PARTS.split()
    )
)

PHASES: Phases = {
    "subsystems": (
        Rule("Subsystem", SHORT, _PARTS_LIST & _best(f"{_ASSEMBLIES} {_STAGES}")),
        Rule("Part", SHORT, _PARTS_LIST & _best(f"{_PARTS} {_VERSIONS}")),
        Rule("Part", GUESS, _PARTS_LIST & _UNKNOWN, doubts={ALWAYS: "was read as the parts"}, points=LEFTMOST),
        Rule("Parent", SHORT, _PARTS_LIST & short("Parent")),
        Rule("Subsystem", SHORT, _CATALOG & _best(f"{_GROUPS} {_ASSEMBLIES}")),
        Rule("Subsystem", WORDS, _CATALOG & ~_has_versions & _best(f"{_PARTS} {_VERSIONS}"), doubts=_ALL_NEEDED),
        Rule("Subsystem", GUESS, _CATALOG & ~_has_versions & _UNKNOWN, doubts=_ALL_NEEDED, points=LEFTMOST),
        Rule(
            "Subsystem",
            GUESS,
            _CATALOG & _HAS_CHOICES & _UNKNOWN & ~_best(_CHOICES) & (_REPEATS | says("component|equipment|device")),
            doubts={~says("component|equipment|device"): "was read as the subsystems, each of which is needed"},
            points={says("component|equipment|device|type|kind|class|role|position"): 10} | LEFTMOST,
        ),
        Rule(
            "Subsystem",
            SHORT,
            _SORTS_UNITS & ~_SIDE_BY_SIDE,
            doubts={
                ~named("stage")
                & (_NO_VERSION | _SORTS | has("Quantity") | _has_outage_rate)
                & Test(lambda c, _: len(set(c.texts)) > 1): _IN_SERIES
            },
        ),
        Rule(
            "Version",
            SHORT,
            _SORTS_UNITS & _SIDE_BY_SIDE & DISTINCT & ~_VERSIONS_DISTINCT & ~has("Version"),
            doubts={~_OF_GENERATORS & ~has("Quantity"): f"was read as units side by side. {_IF_STAGES}"},
        ),
        Rule(
            IGNORE,
            WORDS,
            _SORTS_UNITS & _SIDE_BY_SIDE,
            why="all units work side by side",
            doubts={
                ~_names_fuels & ~(_OF_GENERATORS & named("station|name")): (
                    f"was left out, so all units work side by side. {_IF_STAGES}"
                )
            },
        ),
    ),
    "versions": (
        Rule(
            "Version",
            SHORT - 1,
            _CATALOG & _has_versions & _best(_VERSIONS),
            doubts={
                named("part|component|item") | _ON_A_BOARD: (
                    "was read as alternatives, of which one is enough. If every row is needed, set it to Part"
                )
            },
        ),
        Rule("Version", WORDS, has("Capacity") & _best(_VERSIONS), points={_OF_A_FLEET & ~DISTINCT: -WORDS / 2 - 10}),
        Rule(
            "Version",
            GUESS,
            _OF_A_FLEET & _UNKNOWN,
            doubts={
                ~says(r"name|units?|plant|gen\w*|station|u?id|kraftwerk|centrale?"): "was read as the units' names"
            },
            points={~DISTINCT: -20} | LEFTMOST,
        ),
        Rule(
            "Version",
            GUESS,
            has("Subsystem")
            & ~has("Part", "Quantity", "Alpha", "Probability", "Probability low", "Failure mode")
            & _UNKNOWN
            & _tells_rows_apart,
            doubts={~_SAYS_CHOICE: "was read as alternatives, of which one is enough"},
            points={_SAYS_CHOICE: 10} | LEFTMOST,
        ),
        Rule(IGNORE, 1, has("Capacity") & _UNKNOWN & _names_fuels, why="all units work side by side"),
    ),
}
