"""Result files that had to make way: `NAME.old`, `NAME.old-2` and so on. None is overwritten."""

import os
import re
from collections import defaultdict
from contextlib import suppress
from itertools import count
from pathlib import Path

from discovery.documents.files import replacing
from discovery.errors import InputError

_OLD_NAME = re.compile(r"(.+)\.old(?:-\d+)?", re.DOTALL)


class OldResults:
    def __init__(self, folder: Path) -> None:
        self._files: defaultdict[Path, list[Path]] = defaultdict(list)
        for name in sorted(os.listdir(folder)):
            if match := _OLD_NAME.fullmatch(name):
                self._files[folder / match[1]].append(folder / name)

    def of(self, result: Path) -> list[Path]:
        return [path for path in self._files.get(result, []) if path.is_file()]

    def set_aside(self, result: Path) -> Path:
        """Move a result file out of the way, and say where to."""
        try:
            path = self.keep(result, result.read_bytes())
            result.unlink()
        except OSError as error:
            raise InputError(f"{result}: cannot be set aside: {error.strerror}") from None
        return path

    def keep(self, result: Path, content: bytes) -> Path:
        """Save these bytes beside a result file, unless they are there already, and say where."""
        for path in self.of(result):
            with suppress(OSError):
                if path.read_bytes() == content:
                    return path
        names = (f"{result}.old" if n == 1 else f"{result}.old-{n}" for n in count(1))
        path = Path(next(name for name in names if not os.path.lexists(name)))
        with replacing(path) as draft:
            draft.write_bytes(content)
        self._files[result].append(path)
        return path
