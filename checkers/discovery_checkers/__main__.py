"""Check a result against its instance. Exit 0: it holds. 1: it fails. 2: bad input."""

import argparse
import signal
import sys

from . import DocumentError, check, read
from .files import collector_paused


@collector_paused()
def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m discovery_checkers", description=__doc__)
    parser.add_argument("instance", metavar="INSTANCE", help="an instance file")
    parser.add_argument("result", metavar="RESULT", help="a result file, from any solver")
    parser.add_argument("--require-proof", action="store_true", help="fail on an unproved claim")
    parser.add_argument("--strict", action="store_true", help="fail if it answers another question")
    given = parser.parse_args()
    context = ""
    try:
        instance = read(given.instance)
        result = read(given.result)
        context = f"cannot check {given.result!r} against {given.instance!r}: "
        verdict = check(instance, result, require_proof=given.require_proof, strict=given.strict)
        _print_escaped(str(verdict))
    except MemoryError:
        print(f"error: {context}out of memory", file=sys.stderr)
        return 2
    except (DocumentError, OSError) as error:
        print(f"error: {context}{error}", file=sys.stderr)
        return 2
    return 0 if verdict.ok else 1


def _print_escaped(text: str) -> None:
    """Print, with an escape for each character that standard output cannot take."""
    encoding = getattr(sys.stdout, "encoding", None) or "ascii"
    print(text.encode(encoding, "backslashreplace").decode(encoding))


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends the process without a traceback.
    sys.exit(main())
