"""Loaded by every Python process of a batch test, to watch and disturb it.

Each solve is noted in the folder $RIG, and an instance's name can ask for a mishap.
"""

import logging
import os
import signal
import sys
import time
import warnings
from pathlib import Path

import discovery

RIG = Path(os.environ.get("RIG", ""))


def note(log, line):
    with open(RIG / log, "a", encoding="utf-8") as file:
        print(line, file=file)


def solve(instance, **options):
    from discovery import pipeline

    note("solves", f"{instance.name} {os.getpid()} {os.getppid()}")
    print("noise on standard output")
    if instance.name == "dies" or (RIG / "die").exists():
        os.kill(os.getpid(), signal.SIGKILL)
    if instance.name == "raises":
        raise ZeroDivisionError("planted")
    if instance.name == "cheats":
        raise discovery.CheckFailed("planted")
    if instance.name == "compiles":
        logging.getLogger("discovery").warning("Compiling, 100% planted.")
    while instance.name == "waits" and not (RIG / "go").exists():
        time.sleep(0.02)
    return pipeline.solve(instance, **options)


def warn_of_odd_names():
    from discovery import instance

    validate = instance.validate

    def validate_and_warn(document, *arguments, **keywords):
        if document.get("name") == "odd":
            warnings.warn("an odd name", stacklevel=1)
        return validate(document, *arguments, **keywords)

    instance.validate = validate_and_warn


def stay_on_loopback(event, arguments):
    address = arguments[1] if event in ("socket.bind", "socket.connect") else None
    if isinstance(address, tuple) and address[0] != "127.0.0.1":
        note("strays", f"{event} {address}")
        raise OSError("the tests stay on loopback")


if __name__ == "sitecustomize":
    discovery.solve = solve
    if "RIG_WARNS" in os.environ:
        warn_of_odd_names()
    sys.addaudithook(stay_on_loopback)
