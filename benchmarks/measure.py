"""Time and peak memory of a command as a whole process."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from typing import NamedTuple

DISCOVERY = (sys.executable, "-m", "discovery")
LOAD = "import discovery, os, sys; instance = discovery.load(sys.argv[1]); os._exit(0)"
"""Python code that only loads the instance that is its argument."""

# A child starts with its parent's peak memory as its own. So a small process starts the command
# and reports on it, however much the benchmark itself holds.
_LAUNCHER = """
import os, signal, sys, time
report, cap, stop_after, *command = sys.argv[1:]
began = time.perf_counter()
child = os.posix_spawnp(command[0], command, os.environ)
def kill(*_):
    os.kill(child, signal.SIGKILL)
def stop(*_):
    os.kill(child, signal.SIGTERM)
    signal.signal(signal.SIGALRM, kill)
    signal.setitimer(signal.ITIMER_REAL, float(cap) - float(stop_after))
signal.signal(signal.SIGALRM, stop if stop_after else kill)
signal.setitimer(signal.ITIMER_REAL, float(stop_after or cap))
_, status, usage = os.wait4(child, 0)
signal.setitimer(signal.ITIMER_REAL, 0)
seconds, cpu = time.perf_counter() - began, usage.ru_utime + usage.ru_stime
os.write(int(report), f"{seconds} {cpu} {usage.ru_maxrss} {status}".encode())
"""


class Measurement(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    exit_code: int | None
    """None if the command was killed at the time cap."""
    stdout: str
    stderr: str


def measure(
    command: Sequence[str | os.PathLike[str]], cap: float, stop_after: float | None = None
) -> Measurement:
    """Run a command to its end, or kill it after `cap` seconds.

    It gets SIGTERM after `stop_after` seconds, which must be fewer.
    """
    with tempfile.TemporaryFile() as report:
        launcher = [sys.executable, "-S", "-c", _LAUNCHER, str(report.fileno()), str(cap)]
        launcher.append("" if stop_after is None else str(stop_after))
        run = subprocess.run(
            [*launcher, *command], pass_fds=[report.fileno()], capture_output=True, text=True
        )
        if run.returncode:
            raise RuntimeError(f"cannot run {command[0]}: {run.stderr}")
        report.seek(0)
        seconds, cpu_seconds, peak, status = map(float, report.read().split())
    code = os.waitstatus_to_exitcode(int(status))
    return Measurement(
        seconds,
        cpu_seconds,
        int(peak) * (1 if sys.platform == "darwin" else 1024),
        None if code == -signal.SIGKILL and seconds >= cap else code,
        run.stdout,
        run.stderr,
    )
