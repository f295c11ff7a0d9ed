# The self-contained application: `pyinstaller packaging/rapstudio.spec` writes dist/rapstudio.
import os
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(SPECPATH)
ROOT = HERE.parent
ICON = None if sys.platform == "linux" else str(ROOT / "resources" / "icon.png")  # Linux has it in the desktop entry

compiled = Path(workpath) / "compiled"
shutil.rmtree(compiled, ignore_errors=True)
print("Compiling the kernels. This takes some minutes.", flush=True)
command = [sys.executable, "-c", "import any_processor, rapstart; rapstart.rap()", "compile"]
subprocess.run(command, check=True, cwd=HERE, env=os.environ | {"RAPSTUDIO_CACHE": str(compiled.absolute())})

# Solvers are imported by name, which PyInstaller cannot see.
modules = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in (ROOT / "rapcore").rglob("*.py")
]
analysis = Analysis(
    [str(HERE / "frozen_main.py")],
    pathex=[str(ROOT), str(HERE)],
    hiddenimports=[*modules, "app.main"],
    datas=[
        (str(ROOT / "resources"), "rapcore/resources"),
        (str(ROOT / "rapcore" / "report" / "page.*"), "rapcore/report"),
        (str(compiled / "kernels"), "rapcore/jit/compiled"),
    ],
    # A kernel that is not among those is interpreted from its source until it is compiled.
    module_collection_mode={"rapcore": "py"},
    # Libraries import these only if they happen to be installed, as they are beside the test and benchmark extras.
    excludes=["dask", "distributed", "hypothesis", "matplotlib", "mypy", "pandas", "PIL", "pytest", "tkinter"],
)
archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=name == "rap", icon=ICON)
    for name in ("rap", "rapstudio")
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="rapstudio")

if sys.platform == "darwin":
    projects = {"CFBundleTypeRole": "Editor", "LSHandlerRank": "Alternate", "LSItemContentTypes": ["public.json"]}
    about = {"CFBundleExecutable": "rapstudio", "CFBundleDocumentTypes": [projects]}
    BUNDLE(folder, name="RAP Studio.app", icon=ICON, info_plist=about)
elif sys.platform == "linux":
    shutil.copy(ROOT / "resources" / "icon.svg", Path(folder.name) / "rapstudio.svg")
    for name in ("rapstudio.desktop", "add-to-menu.sh"):
        shutil.copy(HERE / name, folder.name)
