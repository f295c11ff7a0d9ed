import sys
from typing import NamedTuple

import pytest

from rapcore.cli import main


class Done(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def rap(monkeypatch, capfd, tmp_path):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["rap", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        sys.stdout.flush()
        return Done(ending.value.code, *capfd.readouterr())

    return run
