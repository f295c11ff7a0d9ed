"""The launcher's decisions. Commands are recorded, and none is run."""

import importlib.util
import os
import sys
from pathlib import Path

import pytest


@pytest.fixture
def launch(tmp_path, monkeypatch):
    spec = importlib.util.spec_from_file_location("launch", Path(__file__).parents[2] / "packaging" / "launch.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.ROOT, module.ENVIRONMENT, module.PYTHON = tmp_path, tmp_path / ".venv", tmp_path / ".venv" / "python"
    module.commands, module.failing = [], set()
    (tmp_path / "pyproject.toml").write_text("first")

    def call(command, **_):
        module.commands.append(" ".join(command))
        if "venv" in command:
            module.ENVIRONMENT.mkdir()
            module.PYTHON.touch()
        return int(bool(module.failing & set(command)) or not module.PYTHON.exists())

    monkeypatch.setattr(module.subprocess, "call", call)
    monkeypatch.setattr(module.subprocess, "Popen", call)
    monkeypatch.setattr(module, "missing", lambda _: [])
    monkeypatch.setattr(os, "environ", {"DISPLAY": ":1"})
    monkeypatch.chdir(tmp_path)
    return module


def installs(launch):
    return [command.rpartition(str(launch.ROOT))[2] for command in launch.commands if "pip install" in command]


def test_it_installs_again_only_for_new_extras_or_a_changed_pyproject(launch):
    for arguments in ([], [], ["test"], ["test"], []):
        assert launch.main(arguments) == 0
    assert installs(launch) == ["", "[cluster,test]"]
    (launch.ROOT / "pyproject.toml").write_text("second")
    launch.main([])
    assert installs(launch) == ["", "[cluster,test]", "[cluster,test]"]


def test_a_failed_installation_is_tried_again(launch):
    launch.failing = {"install"}
    with pytest.raises(SystemExit):
        launch.main([])
    launch.failing = set()
    launch.main(["plant.json"])
    assert len(installs(launch)) == 2
    assert launch.commands[-1].endswith("rapstudio() plant.json")


def test_tests_need_no_display_and_pass_on_arguments_and_status(launch):
    os.environ.clear()
    launch.failing = {"pytest"}
    assert launch.main(["test", "-k", "undo"]) == 1
    assert launch.commands[-1].endswith("-m pytest -k undo")
    assert os.environ["QT_QPA_PLATFORM"] == "offscreen"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_it_points_to_rap(launch, capsys):
    os.environ.clear()
    with pytest.raises(SystemExit):
        launch.main([])
    assert "rap solve lev4" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Qt brings all that it needs")
@pytest.mark.parametrize(("installer", "package"), [("apt-get", "libxcb-cursor0"), ("dnf", "xcb-util-cursor")])
def test_a_library_that_cannot_be_installed_is_named_with_its_command(launch, monkeypatch, capsys, installer, package):
    monkeypatch.setattr(launch, "missing", lambda _: ["libxcb-cursor.so.0"])
    monkeypatch.setattr(launch.shutil, "which", lambda name: name == installer)
    with pytest.raises(SystemExit):
        launch.main([])
    assert launch.commands[-1].endswith(package)
    assert f"sudo {installer} install -y" in capsys.readouterr().err


def test_it_starts_compiling_once_after_installing_and_prefers_wheels(launch):
    for _ in range(2):
        launch.main([])
    assert [command.endswith(" compile") for command in launch.commands[-3:]] == [True, False, False]
    assert all("--prefer-binary" in command for command in launch.commands if "pip install" in command)
