"""The start of both programs of the self-contained application. They differ only in name."""

import multiprocessing
import sys
from pathlib import Path

if __name__ == "__main__":
    multiprocessing.freeze_support()  # studies and first-run compilation start this program again
    if Path(sys.executable).stem == "rap":
        from rapcore.cli import main
    else:
        from app.main import main
    main()
