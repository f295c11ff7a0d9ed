"""Planned maintenance, and units that are already owned."""

import random

import numpy as np
import pytest

import rapcore
from rapcore import analysis
from rapcore.evaluation.spaces import space_of
from rapcore.exact.effort import Effort
from rapcore.exact.incumbents import Incumbents
from rapcore.exact.options import OptionPool
from rapcore.model import Design, Goal
from rapcore.model.tree import rebuilt
from rapcore.report import report_bytes
from rapcore.solving.running import Run
from rapcore.tables import Selection
from rapcore.tables.designs import designs_as_json_data
from tests.rapcore.samples import DATA, imported
from tests.trees import assembly, part, plant, unit

FLEET = "Subsystem,Version,Cost,Quantity,Capacity,Availability\nPumps,Old,50,2,60,0.95\nPumps,New,70,,60,0.98\n"


def solved(name):
    project = rapcore.load(DATA / "trains" / f"{name}.json")
    result = rapcore.solve(project)
    assert result.status == "optimal"
    return project, result


def test_the_four_generators_of_the_screening_study():
    assert round(100 * solved("four-generators")[1].designs[0].success.worst, 7) == 99.9430425


def test_one_more_unit_hurts_once_the_year_is_full():
    project, result = solved("one-more-unit-can-hurt")
    assert result.designs[0].subsystems[0].counts == {"A": 1, "B": 1} and "overlap" not in result.message
    more = rapcore.evaluate(project, Design(subsystems=[{"name": "Sets", "counts": {"A": 1, "Tiny": 1, "B": 1}}]))
    assert more.failure.worst > (11_000 - 8760) / 8760 > 100 * result.designs[0].failure.worst


@pytest.mark.parametrize(("hours", "overlapping"), [(2920, False), (2920.1, True)])
def test_outages_that_just_fill_the_year_do_not_overlap(hours, overlapping):
    result = rapcore.solve(plant(part("Sets", unit("A", 1, mttr=0, planned_hours=hours), required=2, max_units=3)))
    assert result.designs[0].failure.worst == pytest.approx(overlapping * 0.3 / 8760, abs=0, rel=1e-9)
    assert ("outages overlap" in result.message) == overlapping


def test_planned_and_unplanned_downtime_stand_apart():
    project = plant(part("Pumps", unit("P", 1, 990, 10, planned_hours=219), max_units=2))
    (design,) = designs_as_json_data(project, rapcore.solve(project).designs)
    unplanned, whole = 8760 * 0.01**2, 8760 * (0.95 * 0.01**2 + 0.05 * 0.01)
    expected = {"downtime_hours_a_year": whole, "per_year": unplanned / 5, "mean_hours": 5}
    assert design["outages"] == pytest.approx(expected | {"planned_hours_a_year": whole - unplanned})
    assert analysis.explain(project, Design(subsystems=design["subsystems"])).planned_share == pytest.approx(
        1 - unplanned / whole
    )


def upgrade():
    old = assembly("Old train", 500, part("Pump", unit("P", 10, installed=1, fixed_cost=99), max_units=2), installed=2)
    return plant(
        part("Trains", old, required=2), part("Valve", unit("V", 7, installed=1)), goal={"limits": {"cost": 27}}
    )


def test_a_budget_is_for_new_spending_and_a_spare_inside_is_bought_for_each_copy():
    project = upgrade()
    (design,) = rapcore.solve(project).designs
    assert design.uses["cost"] == 2 * 10 + 7
    up = 1000 / 1020
    assert analysis.today(project).success.worst == pytest.approx(up**3) and analysis.today(project).uses["cost"] == 0
    first_page = report_bytes(Selection(project, [design]), ".html").decode().split("How sure it is")[0]
    assert (
        all(words in first_page for words in ("nothing", "1 × P in each", "1 × V", "Today and after"))
        and "2 × V" not in first_page
    )


def test_dropping_what_is_owned_earns_nothing_and_more_copies_of_it_cannot_be_had():
    project = upgrade()
    trains, valve = analysis.today(project).subsystems
    fewer = analysis.explain(project, Design(subsystems=[trains, valve.replace(units=0, counts={})]))
    assert fewer.design.uses["cost"] == 0 and "but 1 already owned" in " ".join(fewer.breaches)
    with pytest.raises(rapcore.InputError, match="only 2 of “Old train” are owned"):
        rapcore.evaluate(project, Design(subsystems=[trains.replace(units=3, counts={"Old train": 3}), valve]))


def test_an_owned_train_with_nothing_owned_inside_gets_a_warning():
    (problem,) = rapcore.problems(plant(part("Trains", assembly("Old", 5, part("Pump", unit("P", 1)), installed=1))))
    assert not problem.blocking and "all of it will be bought" in problem.message


@pytest.mark.parametrize("seed", range(4))
def test_owning_units_only_shifts_the_budget_of_a_large_catalog(seed):
    rng, project = random.Random(seed), rapcore.load(DATA / "generated15.json")
    charged = project.replace(
        system=rebuilt(project.system, version=lambda v: v.replace(min_count=int(rng.random() < 0.1)))
    )
    owned = charged.replace(
        system=rebuilt(charged.system, version=lambda v: v.replace(min_count=0, installed=v.min_count))
    )
    sunk = sum(v.min_count * v.uses["cost"] for each in charged.system.subsystems for v in each.versions)
    costs = [rapcore.solve(each.replace(goal=Goal(kind="cheapest", target=0.99))) for each in (charged, owned)]
    assert [result.status for result in costs] == ["optimal"] * 2
    assert costs[1].designs[0].uses["cost"] == pytest.approx(costs[0].designs[0].uses["cost"] - sunk)


def test_the_bound_on_what_is_not_listed_takes_owned_units_for_free():
    versions = [unit(str(n), 10 + n, capacity=1 + n, installed=30 * (n == 0)) for n in range(6)]
    project = plant(*(part(name, *versions) for name in "AB"), kind="capacity", demand=[{"level": 30, "weight": 1}])
    space = space_of(project)
    effort = Effort(Run(space), 2**30, 100)
    pool = OptionPool(space, Incumbents(space, effort), effort)
    (costs, hazards), *_ = pool.sources[0].unlisted(np.array([0]))
    assert hazards[costs <= 0].min() <= -30 * np.log(1000 / 1020)  # that of the thirty that are there


@pytest.mark.parametrize(("paid_for", "counts"), [(None, (2, 0)), (False, (2, 0)), (True, (0, 2))])
def test_a_fleet_with_prices_may_be_paid_for(paid_for, counts, write):
    found = imported(write(FLEET), paid_for=paid_for)
    old = found.project.system.subsystems[0].versions[0]
    assert (old.min_count, old.installed) == counts
    assert any("--paid-for" in warning for warning in found.warnings) == (paid_for is None)


def test_released_headings_keep_their_meaning(write):
    table = write("Subsystem,Version,Cost,Already installed,Already owned,MTBF,MTTR\nPumps,Old,50,3,2,9000,8\n")
    (old,) = imported(table).project.system.subsystems[0].versions
    assert (old.min_count, old.installed) == (3, 2)
