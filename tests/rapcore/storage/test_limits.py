"""Past a limit comes a clear refusal. The readers run in a process with capped memory and processor time."""

import io
import json
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

HEADER = "Subsystem,Version,Cost,Capacity,Probability\n"
READER = """
import json, resource, sys
import rapcore, rapcore.tables as tables
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for path in sys.argv[1:]:
    try:
        rapcore.load(path) if path.endswith(".json") else tables.import_tables(tables.read_tables(path))
        print(json.dumps("accepted"))
    except rapcore.InputError as error:
        print(json.dumps(str(error)))
"""


def project(**system):
    return json.dumps({"system": {"kind": "capacity", **system}})


def workbook(cells=(), **parts):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for cell in cells:
            sheet.write(cell, 1)
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(f"xl/{name}.xml", content)
    return stream.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_input_past_each_limit_is_refused_within_the_caps(write, monkeypatch):
    cases = {
        "size.json": (b" " * (33 * 2**20), "32 MB"),
        "nesting.json": ("[" * 100_000, "nested deeper than the limit of 32"),
        "shallow.json": ("[" * 40 + "]" * 40, "column 33: Brackets are nested"),
        "values.json": ("[" + "{}," * 5_000_000 + "{}]", "2,000,000 values"),
        "faults.json": (project(subsystems=[{"versions": [{"states": [0] * 100}] * 500}] * 30), "state 1"),
        "fields.json": (project(**dict.fromkeys(map(str, range(2000)))), "1,000 fields"),
        "subsystems.json": (project(subsystems=[{}] * 1001), "limit of 1,000"),
        "versions.json": (project(subsystems=[{"versions": [{}] * 501}]), "limit of 500"),
        "states.json": (project(subsystems=[{"versions": [{"states": [{}] * 101}]}]), "limit of 100"),
        "paths.json": (project(kind="mission", paths=[[]] * 20_001), "limit of 20,000"),
        "rows.csv": ("Load\n" + "1\n" * 200_001, "200,000 rows"),
        "columns.csv": (HEADER + "1," * 300, "200 columns"),
        "cells.csv": (b"," * 30_000_000, "2,000,000 cells"),
        "cell.csv": (HEADER + "x" * 5_000_000, "a cell is too long"),
        "subsystems.csv": (HEADER + "".join(f"S{n},V,1,1,1\n" for n in range(1001)), "1,000 subsystems"),
        "versions.csv": (HEADER + "".join(f"S,V{n},1,1,1\n" for n in range(501)), "500 versions"),
        "states.csv": (HEADER + "S,V,1,1,0.01\n" * 101, "100 states"),
        "corner.xlsx": (workbook(["A1", "XFD1048576"]), "limit of 200"),
        "packed.xlsx": (workbook(["A1"], filler=b" " * (40 * 2**20)), "Unpacked"),
    }
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    paths = [write(content, name) for name, (content, _) in cases.items()]
    done = subprocess.run([sys.executable, "-c", READER, *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-500:]
    for (name, (_, expected)), line in zip(cases.items(), done.stdout.splitlines(), strict=True):
        assert expected in json.loads(line), name
