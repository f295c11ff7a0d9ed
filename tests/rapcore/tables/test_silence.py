"""Nothing that matters is guessed in silence, and a close call is a question."""

import random
from contextlib import suppress

import pytest

from rapcore import InputError
from rapcore.tables import guess_layout, import_tables, read_tables
from rapcore.tables.reading.headings import Column
from rapcore.tables.reading.importing import TableError
from rapcore.tables.reading.layout import corrected
from tests.rapcore.samples import TABLES, imported

OFFER = "Subsystem,Version,Cost"
CLEAN = {
    **{path.stem: path.read_text().splitlines() for path in sorted(TABLES.glob("*.csv")) if "load" not in path.stem},
    "repairable": [
        f"{OFFER},Fixed cost,Yearly cost,MTBF (h),MTTR (h),Planned hours,Required,Crews,Max units,Common cause",
        "Pumps,A,10,3,1,9000,20,100,2,1,5,0.05",
        "Pumps,B,14,4,2,20000,30,80,2,1,5,0.05",
        "Fans,A,3,0,1,4000,8,0,1,2,4,0.02",
    ],
    "standby": [
        f"{OFFER},Shape,Scale (h),Redundancy,Switch reliability,Max count,Mixing",
        "Radio,A,5,1.5,9000,cold,0.99,3,no",
        "Gyro,A,8,2,20000,active,1,4,yes",
    ],
    "safety": [
        f"{OFFER},Undetected rate,Detected rate,Safe rate,MTTR,Test intervals,Test coverage,Voting,CCF",
        "Sensor,A,1,5e-7,2e-6,1e-6,8,8760,0.9,2oo3,0.05",
        "Valve,A,3,2e-6,1e-7,3e-6,24,4380,0.8,1oo2,0.1",
    ],
    "tunable": ["Subsystem,Alpha,Beta,Volume,Weight", "S,2.3e-5,1.5,1,7", "T,1.4e-5,1.5,2,8"],
    "fleet": ["Unit,Capacity (MW),MTTF (h),MTTR (h),Qty,Status", "A,100,950,50,2,OP", "B,50,980,20,5,OP"],
    "series": ["Time,Load (MW),Weighting", *(f"2030-01-01 0{h}:00,{80 + h % 3},{5 + h // 3 * 9}" for h in range(6))],
}


def tables_of(write, rows, use):
    return [guess_layout(read_tables(write("\n".join(map(",".join, rows))))[0].grid, use)]


@pytest.mark.parametrize("name", CLEAN)
def test_renamed_dropped_and_reordered_columns(write, name):
    """A table that has lost a column cannot name it, so there each of the others must keep its meaning."""
    rows, chance = [line.split(",") for line in CLEAN[name]], random.Random(name)
    use = "demand" if name in ("demand", "series") else "catalog"
    clean = import_tables(tables_of(write, rows, use))
    assert clean.warnings == []
    meanings = dict(zip(rows[0], clean.accounts[0].table.columns, strict=True))
    width, outcomes = len(rows[0]), set()
    changes = [(change, at) for change in ("rename", "drop", "reorder") for at in range(width) for _ in range(3)]
    for change, at in changes:
        order = [index for index in chance.sample(range(width), width) if (change, index) != ("drop", at)]
        word = "".join(chance.choices("bdgjkqvxz", k=7)).title()
        titles = [word if (change, index) == ("rename", at) else rows[0][index] for index in order]
        changed = [titles, *([row[index] for index in order] for row in rows[1:])]
        with suppress(*[InputError] * (change != "reorder")):
            done = import_tables(tables_of(write, changed, use))
            said = " ".join(done.warnings)
            if change == "drop":
                columns = dict(zip(titles, done.accounts[0].table.columns, strict=True))
                assert all(f"“{title}”" in said or column == meanings[title] for title, column in columns.items()), said
            else:
                assert done.project.system == clean.project.system or f"“{word}”" in said, changed
            outcomes.add(change)
    assert {"reorder"} < outcomes


def test_forty_idle_columns_make_one_line(write):
    titles = [f"Spec {number}" for number in range(40)]
    cells = ",".join("7" if number % 4 else "red" for number in range(40))
    [warning] = imported(write(f"{OFFER},MTBF,{','.join(titles)}\nS,V,1,9000,{cells}")).warnings
    assert all(f"“{title}”" in warning for title in titles)


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        (f"{OFFER},Summer capacity,Winter capacity,FOR\nS,V,1,80,90,0.1", ["Summer capacity", "Winter capacity"]),
        (f"{OFFER},Life,λ,k\nS,V,1,,1e-4,1", ["Required", "Shape"]),
        ("Load,Hours\n180,100\n120,4000\n60,8760", ["Duration", "Time exceeded"]),
        ("Time,Hill,Dale\n00:00,1,2\n01:00,3,5", ["Hill", "Dale", "their sum"]),
    ],
)
def test_a_close_call_is_a_question_and_each_answer_settles_it(write, text, answers):
    [table] = read_tables(write(text))
    table = table if table.use else guess_layout(table.grid, "demand")
    with pytest.raises(TableError) as refusal:
        import_tables([table])
    [question] = [fault.question for fault in refusal.value.faults]
    for expected, (words, corrections) in zip(answers, question.answers.items(), strict=True):
        answered = table
        for index, column in corrections.items():
            answered = corrected(answered, index, column)
        assert (expected in words, import_tables([answered]).accounts[0].table.questions) == (True, ())


@pytest.mark.parametrize("name", ["repairable", "standby", "fleet", "two-state-catalog"])
def test_a_correction_loses_no_other_reading(write, name):
    [table] = read_tables(write("\n".join(CLEAN[name])))
    for index in range(len(table.columns)):
        after = corrected(table, index, Column("Ignore")).columns
        assert [at for at, column in enumerate(after) if column.role in ("Ignore", "Resource")] == [index]


FLEET, PLANT = "Unit,Capacity (MW),FOR", f"{OFFER},MTBF,MTTR"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        *(
            (f"{FLEET}\nPlain,50,0.05\n{name},20,0.04", name)
            for name in ("2 x Diesel", "Turbine (x3)", "Units 1-3", "Sets 4 & 5", "Ridge wind", "Average", "% Old")
        ),
        (f"{FLEET},Notes\nPlain,50,0.05,\nAlder,20,0.04,3 identical units", "Alder"),
        ("Equipment,MTBF,MTTR\nPlain,900,9\nPumps (2oo3),900,9", "Pumps (2oo3)"),
        *(
            (f"{PLANT},{title}\nS,V,10,900,9,3", title)
            for title in ("Max count (spares)", "Min count (per train)", "Yearly cost (monthly)", "Fixed cost (x1000)")
        ),
        ("Subsystem,Version,Cost (annual),MTBF,MTTR\nS,V,10,900,9", "Cost (annual)"),
        ("Unit,Capacity (all units),Qty,FOR\nA,100,2,0.1", "Capacity (all units)"),
        ("Unit,Capacity,Availability (target)\nA,100,0.9", "Availability (target)"),
        ("Level,Hours (at or above)\n100,500\n80,3000\n40,8000", "Hours (at or above)"),
        ("Hour,Weekday,Load\n0,50,40\n6,80,50\n12,100,60\n18,90,70", "Weekday"),
        ("Time,Load (MW),Wind (MW),Net load (MW)\n00:00,100,20,80\n01:00,50,70,-20", "Net load (MW)"),
    ],
)
def test_words_that_change_a_figure_s_meaning_are_not_passed_over(write, text, named):
    said = " ".join(imported(write(text)).warnings)
    assert f"“{named}”" in said
    assert "Plain" not in said


def test_a_count_times_a_size_is_refused_with_the_way_out(write):
    with pytest.raises(InputError, match=r"“2 x 50” is a count and a size.*“Quantity”"):
        imported(write(f"{FLEET}\nAlder,2 x 50,0.05"))
