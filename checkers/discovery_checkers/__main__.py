"""Check a result against its instance. Exit 0: it holds. 1: it fails. 2: bad input."""

import argparse
import signal
import sys

from . import DocumentError, check, read


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m discovery_checkers", description=__doc__)
    parser.add_argument("instance", metavar="INSTANCE", help="an instance file")
    parser.add_argument("result", metavar="RESULT", help="a result file, from any solver")
    parser.add_argument("--require-proof", action="store_true", help="fail on an unproved claim")
    given = parser.parse_args()
    context = ""
    try:
        instance, result = read(given.instance), read(given.result)
        context = f"cannot check {given.result!r} against {given.instance!r}: "
        verdict = check(instance, result, require_proof=given.require_proof)
        encoding = getattr(sys.stdout, "encoding", None) or "ascii"
        print(str(verdict).encode(encoding, "backslashreplace").decode(encoding))
    except (DocumentError, MemoryError, OSError) as error:
        print(f"error: {context}{str(error) or 'out of memory'}", file=sys.stderr)
        return 2
    return 0 if verdict else 1


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends the process without a traceback.
    sys.exit(main())
