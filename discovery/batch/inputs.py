"""From the files and folders on a command line to instance files."""

import os
from collections.abc import Iterable
from pathlib import Path

from discovery.errors import InputError

RESULT_SUFFIX = ".result.json"


def instance_files(paths: Iterable[Path]) -> list[Path]:
    """Each file once. A folder stands for the .json files below it, but for results and hidden."""
    found: dict[str, Path] = {}
    for path in paths:
        if not os.path.exists(path):
            raise InputError(f"{path}: there is no such file or folder; check the name")
        files = _below(path) if path.is_dir() else [path]
        if not files:
            raise InputError(f"{path}: the folder holds no instance (.json); name another")
        for file in files:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


def _below(folder: Path) -> list[Path]:
    return sorted(
        file
        for file in folder.rglob("*.[jJ][sS][oO][nN]")
        if not file.name.endswith(RESULT_SUFFIX)
        and not any(part.startswith(".") for part in file.relative_to(folder).parts)
        and not file.is_dir()
    )
