"""Runs the benchmarks and prints their tables: python -m tests.benchmarks [SECTION...] [--write]

Exits with 1 if a goal is missed.
"""

import argparse
import os
import sys
import time
from importlib import import_module
from pathlib import Path

SECTIONS = (
    "highs",
    "many_limits",
    "ordinary",
    "peers",
    "unfriendly",
    "large_plants",
    "trains",
    "other_data",
    "small_units",
    "tunable",
    "cross_ties",
    "fronts",
    "first_answer",
    "heuristics",
    "window",
    "sitting",
)
PAGE = Path(__file__).parents[2] / "docs" / "reference" / "benchmarks.md"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    parser.add_argument("--networks", type=Path, metavar="FOLDER", help="also prove the project files in this folder")
    parser.add_argument("--write", action="store_true", help="put the tables into docs/reference/benchmarks.md")
    arguments, all_met = parser.parse_args(), True
    if unknown := set(arguments.sections) - {*SECTIONS, "networks"}:
        parser.error(f"there is no section {', '.join(unknown)}")
    if "networks" in arguments.sections and not arguments.networks:
        parser.error("the section networks needs --networks")
    os.environ["RAPSTUDIO_COMPILER"] = "inline"  # a child that compiles would take a core from what is being timed
    for section in dict.fromkeys([*(arguments.sections or SECTIONS), *(["networks"] if arguments.networks else [])]):
        began, measure = time.perf_counter(), import_module(f"tests.benchmarks.{section}").measure
        rows = list(measure(arguments.networks) if section == "networks" else measure())
        all_met &= all(row.met for row in rows)
        lines = [f"| {row.work} | {row.figure} | {row.goal} | {'yes' if row.met else '**no**'} |" for row in rows]
        table = "\n".join(["| work | measured | goal | met |", "|---|---|---|---|", *lines])
        print(f"{section} (took {time.perf_counter() - began:.0f} s)\n\n{table}\n", flush=True)
        if arguments.write:
            before, marker, rest = PAGE.read_text("utf-8").partition(f"<!-- {section} -->\n")
            PAGE.write_text(f"{before}{marker}{table}\n{rest[rest.index('<!-- end -->') :]}", "utf-8")
    return int(not all_met)


if __name__ == "__main__":
    sys.exit(main())
