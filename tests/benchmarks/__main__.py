"""Runs the benchmarks and prints their tables: python -m tests.benchmarks [GROUP...] [--write]

--write also puts the tables into docs/benchmarks.md. Exits with 1 if a goal is missed.
"""

import argparse
import sys
from importlib import import_module
from pathlib import Path

GROUPS = ("proofs", "heuristics", "window")
PAGE = Path(__file__).parents[2] / "docs" / "benchmarks.md"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    parser.add_argument("--write", action="store_true")
    arguments, all_met = parser.parse_args(), True
    for group in arguments.groups or GROUPS:
        rows = import_module(f"tests.benchmarks.{group}").measure()
        all_met &= all(met for *_, met in rows)
        lines = [f"| {work} | {figure} | {goal} | {'yes' if met else '**no**'} |" for work, figure, goal, met in rows]
        table = "\n".join(["| work | measured | goal | met |", "|---|---|---|---|", *lines])
        print(f"{group}\n\n{table}\n", flush=True)
        if arguments.write:
            before, marker, rest = PAGE.read_text("utf-8").partition(f"<!-- {group} -->\n")
            PAGE.write_text(f"{before}{marker}{table}\n{rest[rest.index('<!-- end -->') :]}", "utf-8")
    return int(not all_met)


if __name__ == "__main__":
    sys.exit(main())
