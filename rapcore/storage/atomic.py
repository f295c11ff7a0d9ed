"""Writing a file so that it is always whole."""

import errno
import os
import shutil
import uuid
from pathlib import Path


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Writes beside the file, then renames. After an OSError or a crash, the earlier file is untouched."""
    if Path(path).exists() and not Path(path).is_file():  # a pipe or a device must not be replaced by a file
        Path(path).write_bytes(content)
        return
    target = Path(path).resolve()
    draft = _draft_for(target, path)
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        draft.unlink(missing_ok=True)


def check_writable(path: Path) -> None:
    """Raises the OSError that writing would, as far as that shows beforehand."""
    if path.is_file() or not path.exists():
        draft = _draft_for(path.resolve(), path)
        try:
            draft.touch(exist_ok=False)
            draft.unlink()
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from error


def _draft_for(target: Path, path: str | os.PathLike[str]) -> Path:
    if target.exists() and not os.access(target, os.W_OK):  # a rename would get round the file's own protection
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    return target.with_name(f".{target.name[:100]}.{uuid.uuid4().hex[:8]}.tmp")
