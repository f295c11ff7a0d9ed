#!/usr/bin/env python3
"""Starts RAP Studio from a checkout, and sets up whatever is missing first.

    python3 packaging/launch.py [FILE]               opens the window
    python3 packaging/launch.py test [ARGUMENT...]   runs pytest; needs no display

Uses the standard library only. Everything is installed into .venv in the checkout.
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)
TEST_EXTRAS = {"test", "cluster"}

INSTALLERS = {
    "apt-get": ["install", "-y", "--no-install-recommends"],
    "dnf": ["install", "-y"],
    "pacman": ["-S", "--needed", "--noconfirm"],
}
# What Qt loads from the system on Linux, with its package for each of the installers above.
BASE_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
}
WINDOW_LIBRARIES = {
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util", "xcb-util"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb", "libxcb"),
}


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def stop(text: str) -> NoReturn:
    say(text)
    sys.exit(1)


def succeeds(*command: str | Path, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else None
    try:
        return subprocess.call([str(word) for word in command], stdout=output, stderr=output) == 0
    except OSError:
        return False


def recent_python() -> str:
    if sys.version_info >= OLDEST_PYTHON:
        return sys.executable
    for minor in range(OLDEST_PYTHON[1], OLDEST_PYTHON[1] + 5):
        found = shutil.which(f"python3.{minor}")
        if found and succeeds(found, "-c", "", quiet=True):
            return found
    stop(f"RAP Studio needs Python 3.{OLDEST_PYTHON[1]} or newer, and this is {sys.version.split()[0]}.")


def install_packages(extras: set[str]) -> bool:
    """False if the same pyproject.toml was installed here before, with at least these extras."""
    stamp = ENVIRONMENT / "installed.json"
    # An environment holds its own absolute path, so a moved checkout is installed again.
    key = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    try:
        before = json.loads(stamp.read_text())
    except (OSError, ValueError):
        before = {"key": "", "extras": []}
    if before["key"] == key and extras <= set(before["extras"]) and PYTHON.exists():
        return False
    if not os.access(ENVIRONMENT if ENVIRONMENT.exists() else ROOT, os.W_OK):
        stop(f"{ROOT} is read-only. Copy it to a folder that you can write to, and start it there.")
    usable = succeeds(PYTHON, "-m", "pip", "--version", quiet=True) or succeeds(PYTHON, "-m", "ensurepip", quiet=True)
    if not usable:
        say(f"Creating the environment in {ENVIRONMENT}")
        if not succeeds(recent_python(), "-m", "venv", "--clear", ENVIRONMENT):
            stop("The environment could not be created. On Debian and Ubuntu: sudo apt-get install python3-venv")
    wanted = sorted(extras | set(before["extras"]))
    say("Installing RAP Studio and its libraries. The first time, this takes a few minutes.")
    target = f"{ROOT}[{','.join(wanted)}]" if wanted else ROOT
    # An older release with a wheel is better than the newest without, as numba's on an Intel Mac.
    options = ["--quiet", "--disable-pip-version-check", "--prefer-binary"]
    if not succeeds(PYTHON, "-m", "pip", "install", *options, "--editable", target):
        stop("The installation failed. pip's message above says why: often no network, or a Python that is too new.")
    stamp.write_text(json.dumps({"key": key, "extras": wanted}))
    return True


def compile_meanwhile() -> None:
    """At a low priority, and apart from the terminal, so that it goes on after the window has closed."""
    say("The solvers are being compiled in the background, for a few minutes.")
    code = "import os, rapstart; hasattr(os, 'nice') and os.nice(10); rapstart.rap()"
    flags = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0) | getattr(subprocess, "CREATE_NO_WINDOW", 0)
    null = subprocess.DEVNULL
    command = [str(PYTHON), "-P", "-c", code, "compile"]
    subprocess.Popen(command, stdin=null, stdout=null, stderr=null, start_new_session=True, creationflags=flags)


def missing(libraries: dict[str, tuple[str, str, str]]) -> list[str]:
    import ctypes

    absent = []
    for name in libraries:
        try:
            ctypes.CDLL(name)
        except OSError:
            absent.append(name)
    return absent


def install_libraries(libraries: dict[str, tuple[str, str, str]]) -> None:
    """Installs them as root or through sudo. Where that is not possible, names them with the command."""
    absent = missing(libraries)
    if not absent:
        return
    installer = next((name for name in INSTALLERS if shutil.which(name)), None)
    if installer is None:
        stop(f"Qt needs these system libraries. Install them, and start again: {' '.join(absent)}")
    packages = sorted({libraries[name][list(INSTALLERS).index(installer)] for name in absent})
    command = [installer, *INSTALLERS[installer], *packages]
    # Without a terminal, sudo must not wait for a password.
    prefix = [] if os.geteuid() == 0 else ["sudo"] if sys.stdin.isatty() else ["sudo", "-n"]
    say(f"Installing system libraries for Qt: {' '.join(packages)}")
    if installer == "apt-get":
        succeeds(*prefix, installer, "update", "-qq")
    succeeds(*prefix, *command)
    if missing(libraries):
        stop(f"Qt needs system libraries that are missing. Run this, and start again:\n    sudo {' '.join(command)}")


def run(*arguments: str) -> int:
    try:
        return subprocess.call([str(PYTHON), *arguments])
    except KeyboardInterrupt:
        return 130


def main(arguments: list[str]) -> int:
    linux = sys.platform.startswith("linux")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if arguments[:1] == ["test"]:
        install_packages(TEST_EXTRAS)
        if linux:
            install_libraries(BASE_LIBRARIES)
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        os.chdir(ROOT)
        return run("-m", "pytest", *arguments[1:])
    if install_packages(set()):
        compile_meanwhile()
    if linux:
        platform = os.environ.get("QT_QPA_PLATFORM", "")
        on_screen = not platform or platform.startswith(("xcb", "wayland"))
        if on_screen and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
            stop(
                "RAP Studio is installed, but there is no display to open its window on.\n"
                f"The command line works without one:\n    {SCRIPTS / 'rap'} solve lev4\n    {SCRIPTS / 'rap'} --help"
            )
        install_libraries({**BASE_LIBRARIES, **WINDOW_LIBRARIES} if on_screen else BASE_LIBRARIES)
    # -P keeps the current folder off the path, where a user's own app.py would hide the package.
    return run("-P", "-c", "import rapstart; rapstart.rapstudio()", *arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
