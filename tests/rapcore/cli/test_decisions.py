import json
import re
from pathlib import Path

import pytest

import rapcore


def test_a_total_cost_is_printed_with_its_parts(rap):
    costs = json.loads(rap("solve", "pump_station", "--json").out)["designs"][0]["costs"]
    out = rap("solve", "pump_station").out
    assert all(title in out for title in ("Purchase cost (k€)", "Running cost", "Losses", "Total cost"))
    assert all(f"{amount:.6g}" in out for amount in costs.values())


def test_a_repairable_design_is_printed_with_its_downtime(rap):
    assert re.search(r"down for [\d.]+ min a year on average: one outage in \d+ years", rap("solve", "data_centre").out)


def test_outages_are_in_the_json_of_solve_and_evaluate(rap):
    Path("result.json").write_text(rap("solve", "data_centre", "--json").out, "utf-8")
    [found] = json.loads(Path("result.json").read_text("utf-8"))["designs"]
    assert found["outages"]["downtime_hours_a_year"] == pytest.approx(8760 * found["failure"]["worst"])
    assert json.loads(rap("evaluate", "data_centre", "result.json", "--json").out)["outages"] == found["outages"]


def test_a_figure_that_rests_on_independence_gets_its_remark(rap):
    assert "never fail together" in rap("solve", "lev4", "--target", "0.9999999").out
    assert "never fail together" not in rap("solve", "lev4").out


def test_a_warning_goes_to_standard_error_and_blocks_nothing(rap):
    project = rapcore.example("pump_station")
    rapcore.save(project.replace(economics=project.economics.replace(discount_rate=0.8)), "p.json")
    status, out, err = rap("solve", "p.json", "--json")
    assert (status, json.loads(out)["status"]) == (0, "optimal")
    assert err.startswith("Warning: p.json: Economics: the discount rate is 80%")


def test_a_long_front_is_an_excerpt_that_says_how_to_get_the_rest(rap):
    flags = "solve", "lev4", "--goal", "cost_front", "--limit", "cost=11"
    count, out = len(json.loads(rap(*flags, "--json").out)["designs"]), rap(*flags).out
    shown = re.findall(r"^ (\d+) ", out.partition("look at first")[0], re.MULTILINE)
    assert f"These are {len(shown)} of {count} designs. --all" in out
    assert (shown[0], shown[-1], len(shown) < 25) == ("1", str(count), True)
    assert re.search(r"Design (\d+) is the one", out)[1] in shown
    advice = re.search(r"add (--ceiling .*)\.\n", out)[1].split()
    assert len(json.loads(rap(*flags, *advice, "--json").out)["designs"]) < count / 2


def test_around_is_printed_on_request_and_joins_the_json(rap):
    assert "Without this version" not in rap("solve", "lev4").out
    assert "misses the goal if failures are twice as frequent" in rap("solve", "lev4", "--around").out
    plain, full = (json.loads(rap("solve", "lev4", "--json", *flags).out) for flags in ([], ["--around"]))
    assert full.keys() - plain.keys() == {"around"}
    assert min(row["design"]["uses"]["cost"] for row in full["around"]["alternatives"]) == 8.269


def test_the_saved_solver_is_the_default_and_flags_override_it(rap):
    saved = {"name": "exact", "seed": 5, "time_limit": 0, "settings": {"memory_mb": 64}}
    rapcore.save(rapcore.example("lev4").replace(solver=saved), "p.json")

    def run(*flags):
        result = json.loads(rap("solve", "p.json", "--json", *flags).out)
        return result["solver"], result["seed"], result["status"] == "optimal"

    assert run() == ("exact", 5, False)
    assert run("--time-limit", "none", "--seed", 2) == ("exact", 2, True)
    assert run("--solver", "qea")[:2] == ("qea", 5)  # which has no setting memory_mb
    rap("report", "p.json", "--time-limit", 60, "--set", "most_designs=7", "--no-around", "-o", "r.html")
    report = Path("r.html").read_text("utf-8")
    assert "memory_mb = 64, most_designs = 7" in report
    assert "Around the answer" not in report
