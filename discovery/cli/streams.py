"""Standard output that neither fails when its reader leaves nor loses text in silence."""

import io
import sys
from typing import Any

from discovery.errors import InputError


class _Output(io.FileIO):
    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except BrokenPipeError:  # as after `| head`; the exit code still tells the answer
            return len(data)
        except OSError as error:
            raise InputError(f"standard output cannot be written: {error.strerror}") from None


def prepare_stdout() -> None:
    """Files and pipes get UTF-8 whatever the locale, so that JSON stays valid."""
    if not isinstance(sys.stdout, io.TextIOWrapper):
        return
    if not sys.stdout.isatty():
        raw = _Output(sys.stdout.fileno(), "w", closefd=False)
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(raw), encoding="utf-8")
    sys.stdout.reconfigure(errors="backslashreplace")
