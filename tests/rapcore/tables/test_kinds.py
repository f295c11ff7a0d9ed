"""Tables whose rows are not simply one version each, against the same catalog written out plainly."""

import pytest

from rapcore import InputError
from tests.rapcore.samples import imported

OFFER, FLEET = "Subsystem,Version,Cost", "Unit,Capacity (MW),FOR"


@pytest.fixture
def read(write):
    return lambda text, **options: imported(write(text.replace(" / ", "\n")), **options)


def figures(done):
    def rounded(data):
        if isinstance(data, dict):
            return {name: rounded(value) for name, value in data.items() if name != "name"}
        if isinstance(data, tuple):
            return list(map(rounded, data))
        return float(f"{data:.12g}") if isinstance(data, float) else data

    return rounded(done.project.system.model_dump())


SAME = {
    "voting": (
        f"{OFFER},MTBF,MTTR,Voting / S,A,1,900,9,2oo3 / T,A,1,900,9,3 × 50% / U,A,1,900,9,4x33%",
        f"{OFFER},MTBF,MTTR,Required,Min units,Max units / S,A,1,900,9,2,3,3 / T,A,1,900,9,2,3,3 / U,A,1,900,9,3,4,4",
    ),
    "voting of a safety function": (
        f"{OFFER},λDU,MTTR,Test interval,Architecture / S,A,1,1e-6,8,8760,1oo2",
        f"{OFFER},λDU,MTTR,Test interval,Required,Min units,Max units / S,A,1,1e-6,8,8760,1,2,2",
    ),
    "upkeep as a fraction": (
        f"{OFFER},MTBF,MTTR,Yearly cost (share of cost),Fixed cost (%) / S,A,200,900,9,0.03,10",
        f"{OFFER},MTBF,MTTR,Yearly cost,Fixed cost / S,A,200,900,9,6,20",
    ),
    "planned days a year": (
        f"{OFFER},MTBF,MTTR,Planned hours / S,A,1,900,9,10 days/yr / T,A,1,900,9,5% / U,A,1,900,9,2 h/month",
        f"{OFFER},MTBF,MTTR,Planned hours / S,A,1,900,9,240 / T,A,1,900,9,438 / U,A,1,900,9,24",
    ),
    "an outline in the items' numbers": (
        "Item,Description,Qty,FIT / 1,Supply,2, / 1.1,Diode,4,2 / 2,Fan,1,100",
        "Part,Qty,FIT / Diode,8,2 / Fan,1,100",
    ),
    "the standard's letter for the interval": (
        f"{OFFER},λDU,MTTR,T1 (months) / S,A,1,1e-6,8,12",
        f"{OFFER},λDU,MTTR,Test interval / S,A,1,1e-6,8,8760",
    ),
    "shares of a fleet": (f"{FLEET},Layout / A,60,0.04,2 x 50%", f"{FLEET},Qty / A,60,0.04,2"),
    "a count in Spanish": (f"{FLEET},Unidades / A,60,0.04,2", f"{FLEET},Qty / A,60,0.04,2"),
    "designators": ('Ref,FIT / R1-R4,2 / "C1, C3",7 / U1,30', "Part,Qty,FIT / R,4,2 / C,2,7 / U,1,30"),
    "a status code": (f"{FLEET},Status / A,60,0.04,OP / B,50,0.04,RE / C,9,0.1,P", f"{FLEET} / A,60,0.04"),
    "a flag": (f"{FLEET},Retired / A,60,0.04,no / B,50,0.04,yes", f"{FLEET} / A,60,0.04"),
    "unfitted": ("Part,Qty,FIT,DNP / R,2,2, / C,1,3,x", "Part,Qty,FIT / R,2,2"),
    "commented out": (f"{FLEET} / A,60,0.04 / # B,50,0.04 / //C,9,0.1", f"{FLEET} / A,60,0.04"),
    "numbered": (f"{FLEET} / #1,60,0.04 / #2,50,0.04", f"{FLEET} / A,60,0.04 / B,50,0.04"),
    "two rates": (
        "Unit,Capacity,Outage rate,Repair rate / A,60,0.002,0.05",
        "Unit,Capacity,MTBF,MTTR / A,60,500,20",
    ),
    "a chance and a repair time": (f"{OFFER},FOR (%),MTTR / S,A,1,2,20", f"{OFFER},MTBF,MTTR / S,A,1,980,20"),
    "a chance and a life": (f"{OFFER},Availability,MTBF / S,A,1,0.98,980", f"{OFFER},MTBF,MTTR / S,A,1,980,20"),
    "dormant": (
        f"{OFFER},FIT,Dormant failure rate (FIT),Redundancy / S,A,1,40,10,cold",
        f"{OFFER},FIT,Dormancy,Redundancy / S,A,1,40,0.25,cold",
    ),
    "beta": (f"{OFFER},FIT,Beta (%) / S,A,1,40,10", f"{OFFER},FIT,Common cause / S,A,1,40,0.1"),
    "delays": (
        f"{OFFER},MTBF,Active repair time,Logistic delay (days),Mobilisation / S,A,1,900,9,2,3",
        f"{OFFER},MTBF,MTTR / S,A,1,900,60",
    ),
    "a downtime holds its delays": (f"{OFFER},MTBF,MDT,Delay / S,A,1,900,60,51", f"{OFFER},MTBF,MTTR / S,A,1,900,60"),
    "upkeep as a share": (
        f"{OFFER},MTBF,Maintenance (% of capex) / S,A,1000,900,3",
        f"{OFFER},MTBF,Yearly cost / S,A,1000,900,30",
    ),
    "upkeep by the month": (f"{OFFER},MTBF,Opex (€/month) / S,A,9,900,3", f"{OFFER},MTBF,Yearly cost / S,A,9,900,36"),
    "upkeep per kW": (
        f"{OFFER},Capacity (MW),FOR,Fixed O&M ($/kW-yr) / S,A,1,2,0.1,20",
        f"{OFFER},Capacity (MW),FOR,Yearly cost / S,A,1,2,0.1,40000",
    ),
    "levels": (
        "Level,Part,Qty,FIT / 1,Drive,2,7 / 2,Inverter,1,5 / 2,Fan,2,1 / 1,Panel,1,3",
        "Part,Qty,FIT / Inverter,2,5 / Fan,4,1 / Panel,1,3",
    ),
    "an outline": (
        "WBS,Part,Qty,FIT / 1,Drive,2, / 1.1,Inverter,1,5 / 1.2,Fan,2,1 / 2,Panel,1,3",
        "Part,Qty,FIT / Inverter,2,5 / Fan,4,1 / Panel,1,3",
    ),
    "parents": ("Part,Parent,Qty,FIT / Drive,,2,7 / Fan,Drive,2,1", "Part,Qty,FIT / Fan,4,1"),
    "failure modes": (
        "Subsystem,Failure mode,Cost,MTBF,MTTR / S,Leak,1,1000,10 / S,Jam,1,4000,60",
        "Subsystem,Cost,MTBF,MTTR / S,1,800,20",
    ),
    "shares of modes": (
        "Part,Qty,Failure mode,Mode ratio,FIT / R,2,Open,60%,10 / ,,Short,30%,10",
        "Part,Qty,FIT / R,2,9",
    ),
    "capacity lost": (
        f"{OFFER},Capacity outage (MW),Probability / S,A,1,0,0.9 / S,A,1,40,0.06 / S,A,1,100,0.04",
        f"{OFFER},Capacity (MW),Probability / S,A,1,100,0.9 / S,A,1,60,0.06 / S,A,1,0,0.04",
    ),
    "a station's total": ("Plant,Qty,Total capacity (MW),FOR / A,3,180,0.04", f"{FLEET},Qty / A,60,0.04,3"),
    "a type beside a model": (
        "Component type,Model,Price,Reliability / S,A,4,0.95 / S,B,3,0.9 / T,A,5,0.97",
        f"{OFFER},Reliability / S,A,4,0.95 / S,B,3,0.9 / T,A,5,0.97",
    ),
}


@pytest.mark.parametrize("kind", SAME)
def test_a_table_means_what_its_plain_form_does(read, kind):
    typed, plain = SAME[kind]
    assert figures(read(typed)) == figures(read(plain))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (SAME["a status code"][0], "“Status”) says that they are out of use: row 3 (“B”), row 4 (“C”)"),
        (SAME["commented out"][0], "commented out: row 3 (“# B”), row 4 (“//C”)"),
        (SAME["failure modes"][0], "“Failure mode”"),
        (SAME["parents"][0], "Its own figure is not their sum"),
        ("Part,Qty,FIT / Drive,1,7 / Inverter,1,5 / Fan,2,1", "(“Drive”) fails as often as the rows below"),
        ('Ref,Qty,FIT / "C1, C2",3,7', "names 2 places"),
        (f"{FLEET},Capacity factor / A,60,0.04,0.3", "needs a row for each state): “Capacity factor”"),
    ],
)
def test_what_changes_the_rows_is_named(read, text, warning):
    assert warning in " ".join(read(text).warnings)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (f"{OFFER},MTBF,Voting / S,A,1,900,3oo2", "“3oo2” is no voting"),
        ("Part,Qty,Voting,FIT / R,4,2oo3,5", "it has 3 units, but the quantity is 4"),
        ("Part,Parent,Qty,FIT / Fan,Drive,2,1 / Drive,,2,7", "must stand above"),
        ("Level,Part,FIT / 1,A,7 / ,B,5 / 2,C,1", "Row 3, column A .* level is missing"),
        (f"{OFFER},FOR / S,A,1,0.1", "“Failure probability”"),
        ("Capacity,Probability,Capacity,Probability / 60,0.9,50,0.8 / 0,0.1,0,0.2", "a row for each"),
    ],
)
def test_what_cannot_be_meant(read, text, fault):
    with pytest.raises(InputError, match=fault):
        read(text)


def test_an_update_is_converted_to_the_projects_units(read, write):
    before = read("Subsystem,Version,Cost (k€),Weight (t),Capacity (MW),FOR / S,A,1,2,3,0.1").project
    update = "Subsystem,Version,Cost (€/kW),Fixed cost,Weight (kg),Capacity (kW),FOR / S,B,500,90,70,800,0.1"
    after = imported(write("Load (GW),Hours\n0.002,1", "load.csv"), into=read(update, into=before).project).project
    new = after.system.subsystems[0].versions[1]
    assert (new.uses, new.fixed_cost, new.states[1].performance) == ({"cost": 400, "weight": 0.07}, 0.09, 0.8)
    assert (after.measures, after.capacity_unit, after.system.demand[0].level) == (before.measures, "MW", 2)
    with pytest.raises(InputError, match="in kVA, but the project has it in MW"):
        read(f"{OFFER},Capacity (kVA),FOR / S,B,1,800,0.1", into=before)
    unnamed = before.replace(capacity_unit="")
    assert "taken to be in kW too" in read(f"{OFFER},Capacity (kW),FOR / S,B,1,800,0.1", into=unnamed).warnings[0]


def test_what_an_import_comes_to(read, write):
    done = imported(write(f"{FLEET},Qty\nA,400,0.1,20\nB,64,0.1,25"), write("Load,Hours\n8100,1", "load.csv"))
    assert done.meaning == "A capacity system: 1 subsystem; 45 units, 9,600 MW installed; peak load 8,100 MW."
    assert read(f"{OFFER},MTBF,MTTR / S,A,1,900,9 / S,B,1,87600,9 / T,A,1,950,9").meaning == (
        "A repairable system: 2 subsystems in series; 3 versions to choose from; a unit fails every 900 h to 10 years."
    )
