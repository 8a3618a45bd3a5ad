"""How good the answer is after a few seconds, on every instance file in a folder.

    python benchmarks/early_answers.py FOLDER

The limits leave a second for starting and checking, so that the processes end by 5 and by 10 s.
"""

import sys
from pathlib import Path

from runs import print_header, print_row, solve, warm_caches


def main(folder: Path) -> None:
    warm_caches()
    print_header("instance", "seconds", "answer", "seconds", "answer")
    for instance in sorted(folder.glob("*.json")):
        runs = solve(instance, 4), solve(instance, 9)
        print_row([instance.stem, *(cell for run in runs for cell in (run.seconds, run.answer))])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
