"""The releases that are pinned here, each in a folder that is named for its commit."""

from pathlib import Path

FOLDER = Path(__file__).parent
RELEASES = FIRST, SECOND = "5d6758e", "8ba0498"
