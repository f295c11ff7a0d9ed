"""What a column can mean: each meaning's dimension, and the headings that suggest it."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from rapcore.model.fields import Described, Sort, plain_fields
from rapcore.model.systems import SUBSYSTEM_TYPES, SYSTEM_TYPES, VERSION_TYPES
from rapcore.text.quantities import COUNT, NUMBER, PROBABILITY, RATE, TIME, Dimension

Use = Literal["catalog", "demand"]
IGNORE, RESOURCE, COST, UNITS = "Ignore", "Resource", "Cost", "Unit of measure"
USUAL_RESOURCES = ("weight", "volume", "mass")  # these are likely to be limited, so a fault in them matters
STAMP, GRID_LEVEL = "Time stamp", "Level at one time"
REPEATABLE = (STAMP, UNITS, "Level", GRID_LEVEL, "Delay")
FORECAST = r"forecast\w*|fcst|day ?ahead|predicted|projected|expected|planned|prognos\w*|prévision|previs\w*|programada"
FORECAST += "|^da"
ACTUAL = "actuals?|metered|measured|observed|real|realised|realized|ist|^rt"


@dataclass(frozen=True)
class Meaning:
    """`names` and `short` match a whole heading as its `key`. `words` is looked for among a heading's words."""

    dimension: Dimension | None = None  # None: words, or an amount in any unit
    names: str = ""  # these settle the meaning, as its own name does
    short: str = ""  # these do so only where the rest of the table agrees
    words: str = ""  # these do so only where the table lacks the meaning and needs it


_LOW, _HIGH = "(low|lower|lowerbound|min|minimum|lo|lb|worst|from)", "(high|upper|upperbound|max|maximum|hi|ub|best|to)"
_COUNT = "(count|qty|quantity|number|no|n|anzahl|pcs|copies)"
_THINGS = "(units|generators|gens|machines|sets|parts|items|components|devices|pieces)"
_SCALE = "(eta|η|alpha|α|lambda|λ|theta|θ)"
_YEARLY, _UPKEEP = "(yearly|annual)", "(running|operating|maintenance|om|upkeep)"


def _chance(role: str, names: str, short: str, words: str = "") -> dict[str, Meaning]:
    def bound(end: str) -> Meaning:
        return Meaning(PROBABILITY, *(f"({stem}){end}|{end}({stem})" for stem in (names, short)))

    return {role: Meaning(PROBABILITY, names, short, words), f"{role} low": bound(_LOW), f"{role} high": bound(_HIGH)}


_FIELDS = (*plain_fields(*VERSION_TYPES), *plain_fields(*SUBSYSTEM_TYPES), *plain_fields(*SYSTEM_TYPES))
_DIMENSIONS = {
    Sort.COUNT: COUNT,
    Sort.NUMBER: NUMBER,
    Sort.HOURS: TIME,
    Sort.SEVERAL_HOURS: TIME,
    Sort.SHARE: PROBABILITY,
    Sort.CHANCE: PROBABILITY,
}
# A field is known by its own heading. These are the other ones that people use.
_OTHER_HEADINGS = {
    "Fixed cost": Meaning(names="fixedcosts|(oneoff|onetime|nonrecurring)costs?|fixkosten"),
    "Yearly cost": Meaning(
        names=f"{_YEARLY}{_UPKEEP}?costs?|{_UPKEEP}costs?(peryear|year)",
        words=r"(fixed )?(o (and )?m|f?om|opex|upkeep|maintenance|running|operating)( costs?)?|service costs?"
        r"|wartung\w*",
    ),
    "Min count": Meaning(
        names=f"min(imum)?{_COUNT}|alreadyinstalled(units|count)?|installed(units|count)|existingunits|unitsinstalled",
        short="min(imum)?|installed|existing",
    ),
    "Max count": Meaning(names=f"max(imum)?{_COUNT}|{_COUNT}max", short="max(imum)?", words=f"max(imum)? {_COUNT}"),
    "Min units": Meaning(names="min(imum)?(no|number)?(of)?units"),
    "Max units": Meaning(names="max(imum)?(no|number)?(of)?units"),
    "Mixing": Meaning(names="(allow)?mix(ing|ed)?versions|allowmixing", short="mix"),
    "Required": Meaning(names="requiredunits|unitsrequired|koutofn|kofn", short="k"),
    "Reserve units": Meaning(names="unitsinreserve"),
    "Redundancy": Meaning(names="strategy|strategies|redundancy(type|strategy)"),
    "Switch": Meaning(names="switch(kind|model|type)"),
    "Switch reliability": Meaning(short="rho|ρ"),
    "Dormancy": Meaning(names="dormancy(factor|ratio)"),
    "Start reliability": Meaning(names="start(ing|up)(reliability|probability)|startprobability"),
    "Crews": Meaning(names="repair(crews|teams)|(number|no)of(repair)?crews"),
    "Common cause": Meaning(names="(commoncause|ccf)(same|beta|β|factor|share)?|(beta|β)factor"),
    "Common cause across versions": Meaning(names="(commoncause|ccf)any"),
    "Already owned": Meaning(names="owned(units)?|unitsowned"),
    "Planned hours": Meaning(names="planned(outage|maintenance)hours"),
    "Test intervals": Meaning(names="(proof)?test(ing)?(intervals?|periods?)(t1|ti)?|prooftests?|pti", short="t1|ti"),
    "Test coverage": Meaning(names="prooftestcoverage|ptc"),
    "Test cost": Meaning(names="prooftestcost|costper(proof)?test"),
    "Fault tolerance": Meaning(names="hardwarefaulttolerance|hft"),
    "Common cause detected": Meaning(names="(beta|β)d"),
    "Mission time": Meaning(names="mission(duration|length)"),
    "Measure": Meaning(short="measure"),
}


def _meaning_of(field: Described) -> Meaning:
    return replace(_OTHER_HEADINGS.get(field.heading, Meaning()), dimension=_DIMENSIONS.get(field.about.sort))


def _headings(sort: Sort) -> list[str]:
    return [field.heading for field in _FIELDS if field.about.sort is sort]


MEANINGS: dict[Use, dict[str, Meaning]] = {
    "catalog": {
        "Subsystem": Meaning(names="subsystem(s|name|id)?|teilsystem|soussystème|subsistema"),
        "Version": Meaning(names="version(s|name|id)?|versión"),
        "Part": Meaning(short="part"),
        COST: Meaning(
            names="(unit|purchase|capital)?(costs?|price)(each|perunit|unit)?|capex|kosten|preis|coût|prix|coste|precio",
            words=r"costs?|price|capex|investment|\w*preis|\w*kosten|prix|coût|precio",
        ),
        "Capacity": Meaning(
            names="(unit|rated|nominal|state)?(capacity|performance|output|throughput)(level|rate)?|kapazität"
            "|leistung|capacité|capacidad",
            words=r"capacity|cap|p ?(max|nom|inst)|nameplate|rating|\w*leistung|puissance|potencia",
        ),
        "Capacity lost": Meaning(
            words=r"(capacity|mw) (on )?(outage|out|lost|loss)|(outage|lost) (capacity|mw)|outage"
        ),
        **_chance(
            "Availability",
            "(unit)?availability|verfügbarkeit|disponibilité|disponibilidad",
            "avail|uptime",
            "availability|eaf",
        ),
        "Unavailability": Meaning(
            PROBABILITY,
            "forcedoutagerate|e?for|w?efor[du]?|nichtverfügbarkeit|indisponibilité|indisponibilidad",
            words="unavailab(le|ility)|forced outages?|outage (rate|probability)|unplanned outages?|w?eford?|^for|for$",
        ),
        **_chance("Probability", "(state)?probability|prob|wahrscheinlichkeit|probabilité|probabilidad", "p"),
        **_chance("Reliability", "(unit)?reliability|zuverlässigkeit|fiabilité|fiabilidad", "r", "reliability"),
        "Failure probability": Meaning(PROBABILITY, "unreliability|probabilityoffailure"),
        "MTBF": Meaning(TIME, "mttf|meantime(between|to)failures?|meanlife", words="mt[bt]f|(between|to) fail.*"),
        "MTTR": Meaning(
            TIME,
            "mdt|meantimeto(repair|restore)|meandowntime|(mean|average)?(active)?(repair|restoration)(time|duration)"
            "|reparatur(zeit|dauer)",
            words=r"mttr|repair|restor\w*|outage|down ?time|reparatur\w*|réparation|reparación",
        ),
        "Delay": Meaning(
            TIME,
            "mldt|madt?|mld|aldt",
            words=r"(mean |logistics? |admin\w* |repair )*(delay|wait\w*|mobili[sz]ation|call ?out|travel|logistics?)"
            "|response time|wartezeit",
        ),
        "Repair rate": Meaning(RATE, "(repair|restoration)rate(mu|μ)?|μrepairrate|reparaturrate", "mu|μ"),
        "Failure rate": Meaning(
            RATE,
            "failurerate(lambda|λ)|hazardrate|ausfallrate|tauxdedéfaillance|tasadefall[oa]s",
            "rate|lambda|λ",
            r"failure (rate|frequency)|failures|trips|outages|outage rate|(lambda|λ) ?\w?|fits?|fpmh",
        ),
        "Dormant rate": Meaning(RATE, words="(dormant|stand ?by|storage|non ?operating|idle)( failure)?"),
        "Failure mode": Meaning(
            names="(failure|fault)(modes?|causes?|mechanisms?)(name|description)?|mode(s?offailure)?|ausfallart"
        ),
        "Mode share": Meaning(PROBABILITY, words="(failure )?mode (ratio|share|fraction|distribution)|alpha|α"),
        "Undetected rate": Meaning(RATE, "(lambda|λ)du|dangerousundetected(failure)?(rate)?"),
        "Detected rate": Meaning(RATE, "(lambda|λ)dd|dangerousdetected(failure)?(rate)?"),
        "Safe rate": Meaning(RATE, "(lambda|λ)s(afe)?|safefailurerate|spurious(trip)?rate"),
        "Life": Meaning(names="(life|lifetime)?distribution|life(kind|model|type)"),
        "Shape": Meaning(
            NUMBER, "(weibull|gamma)?shape(parameter|factor|beta|β|k)?|weibull(beta|β|slope|k)|(beta|β|k)shape"
        ),
        "Scale": Meaning(
            TIME, f"(weibull)?scale(parameter)?{_SCALE}?|weibull{_SCALE}|{_SCALE}scale|characteristiclife", "eta|η"
        ),
        "Location": Meaning(
            TIME,
            "(weibull)?locationparameter|weibull(location|gamma|γ)|failurefree(time|life|period)",
            "location(gamma|γ)?|loc|gamma|γ|t0|threshold|offset|shift|min(imum)?life",
            "location|threshold|failure free|γ",
        ),
        "Quantity": Meaning(
            COUNT,
            f"(qty|quantity)(installed|used|per(board|assembly|unit|system))?|(number|num|no|nr|n)(of)?{_THINGS}"
            f"|(number|num|no|nr)(of)?{_THINGS}?installed|nooff"
            "|unitcount|anzahl|stückzahl|menge|quantité|qté|cantidad",
            "number|num|no|nr|n|units|count|pcs|stück|nombre|unidades|unités|einheiten|aantal|antal",
            "qty|quantity|count|(number|no) of|units|sets|machines|generators|pieces|amount",
        ),
        "Voting": Meaning(names="vot(e|ing)(logic|arrangement)?|[km]oon"),
        "Status": Meaning(
            names="(unit|operating|operational)?status|in(service|use|operation)|active|enabled|online|operational"
            "|included?|fitted|populated?"
        ),
        "Outline level": Meaning(short="(bom|indent(ure)?|assembly)?(level|lvl)|indenture|wbs|ebene|stufe"),
        "Parent": Meaning(short="parent(item|part|assembly|name)?|nha|nexthigherassembly"),
        **{field.heading: _meaning_of(field) for field in _FIELDS},
        "Alpha": Meaning(short="alpha|α"),
        "Beta": Meaning(short="beta|β"),
        UNITS: Meaning(short="unitofmeasure"),
        IGNORE: Meaning(
            names="(row|line|item|state|pos)?(no|nr|number|id|index)?|state(name)?|notes?|comments?|remarks?|date|year"
            "|(part|article|order|serial|catalog)(no|number|id|code)|sku|source|unnamed\\d+|total(cost|price)?"
            "|description|manufacturer|maker|vendor|supplier|brand|datasheet|url"
        ),
    },
    "demand": {
        "Level": Meaning(
            names="(demand|load|capacity|power|flow|output)(level)?|(hourly|system|required)(load|demand|capacity)"
            "|last|bedarf|charge|demande|demanda|carga",
            words=r"\w*(load|demand[ae]?|consumption|consommation|consumo|verbrauch|last|bedarf)|charge|carga",
        ),
        "Duration": Meaning(
            names="hours(peryear|ayear|year|yr)?|hrs|days|weights?|probability|prob|share|percent(age)?|fraction"
            "|frequency|(share|fraction|percent|percentage)?of(time|year)|timeshare|dauer|stunden|durée|heures|horas",
            words=r"weight\w*|objective|represent\w*|occurrences?|(number|no) of (days|hours)|days|gewicht\w*",
        ),
        STAMP: Meaning(
            names="time|hour(ofyear|ofday|ending|beginning)?|hr|he|h|t|date|datetime|year|month|week|day(ofyear)?|minute"
            "|(settlement|trading)?(period|interval)|step|zeit|uhrzeit|datum|jahr|monat|tag|stunde|heure|fecha|hora",
            words=r"\w*(date|time|stamp)|hour|datum|zeit\w*",
        ),
        "Time exceeded": Meaning(words=r"exceed\w*|cumul\w* (hours|time|duration|share|probability)|hours above"),
        GRID_LEVEL: Meaning(),
        "Zone": Meaning(
            short="zone",
            words="zone|region|area|name|bus|node|country|state|site|feeder|substation|meter|location|respondent",
        ),
        UNITS: Meaning(short="unitofmeasure"),
        IGNORE: Meaning(
            names="(row|line|item)?(no|nr|number|id|index)?|notes?|comments?|remarks?|name|description|unnamed\\d+"
            "|case|season|daytype|label|state|weekday|timezone"
        ),
    },
}
ROLES = {use: list(meanings) for use, meanings in MEANINGS.items()}
NAMES = ("Subsystem", "Version", "Part")
_LABELS = ("Life", "Failure mode", "Voting", "Status", "Outline level", "Parent", "Zone")
NOT_NUMBERS = (*NAMES, *_headings(Sort.CHOICE), *_LABELS, STAMP, UNITS, IGNORE)
PRICES = (COST, *_headings(Sort.MONEY))
UP_OR_DOWN = ("Availability", "Availability low", "Unavailability")
CHANCES = (*UP_OR_DOWN, "Probability", "Probability low", "Reliability", "Reliability low", "Failure probability")
MEAN_LIFE = ("MTBF", "Failure rate")
REPAIR = ("MTTR", "Repair rate")
FAILURE = (*CHANCES, *MEAN_LIFE, "Scale", "Alpha", "Undetected rate", "Detected rate")


def dimension_of(role: str, use: Use = "catalog") -> Dimension | None:
    return meaning.dimension if (meaning := MEANINGS[use].get(role)) else None


def key(text: str) -> str:
    """Lower case, with letters and digits only."""
    return re.sub(r"[\W_]", "", text.casefold())


def has_word(pattern: str, text: str) -> bool:
    """Whether the pattern matches whole words of the text, which may be written as snake_case or camelCase."""
    words = " ".join(re.findall(r"[^\W_]+", re.sub("(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold()))
    return bool(pattern and re.search(rf"\b(?:{pattern})\b", words))
