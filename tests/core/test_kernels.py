"""The cache of compiled kernels, tried on a small package in processes of its own."""

import os
import subprocess
import sys

import pytest

from everyday import python

KERNEL = """
from discovery.core.kernels import kernel
from toy.steps import step

@kernel
def advance(x):
    return step(x)
"""
STEPS = """
from discovery.core.kernels import inner
from .sizes import SIZE

@inner
def step(x):
    return x + SIZE
"""
START = """
from discovery.core import kernels
from toy.moving import advance
kernels.prefer_compiled()
"""
REPORT = """
value = advance(1)
print(value, "loaded" if kernels.KERNELS[-1].dispatcher.stats.cache_hits else "compiled")
"""


@pytest.fixture
def toy(tmp_path):
    (tmp_path / "toy").mkdir()
    for name, text in {
        "__init__": "",
        "moving": KERNEL,
        "steps": STEPS,
        "sizes": "SIZE = 1",
    }.items():
        (tmp_path / "toy" / f"{name}.py").write_text(text)
    return tmp_path


def run(folder, program=REPORT):
    ended = subprocess.run(
        [sys.executable, "-B", "-c", START + program],
        env=os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")},
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert ended.returncode == 0, ended.stderr
    return ended.stdout.strip(), ended.stderr.count("Compiling")


def test_a_kernel_is_kept_until_a_file_that_it_uses_changes(toy):
    assert run(toy) == ("2 compiled", 1)
    (toy / "toy/unused.py").write_text("SIZE = 9")
    assert run(toy) == ("2 loaded", 0)
    (toy / "toy/sizes.py").write_text("SIZE = 5")
    assert run(toy) == ("6 compiled", 0)
    assert len(list(toy.rglob("*.kernel"))) == 1


def test_a_kept_kernel_runs_without_the_compiler_and_still_raises_its_errors(toy):
    (toy / "toy/moving.py").write_text("""
import numpy as np
from discovery.core.kernels import kernel

@kernel
def advance(x):
    return np.cumsum(np.ones(x, np.int64))
""")
    program = """
import sys
try:
    advance(-1)
except ValueError:
    print(advance(3).tolist(), "numba.np.arraymath" in sys.modules)
"""
    assert run(toy, program)[0] == "[1, 2, 3] True"
    assert run(toy, program)[0] == "[1, 2, 3] False"


def test_code_that_is_older_than_its_files_is_not_kept(toy):
    edit = "import time; time.sleep(0.05); open('toy/sizes.py', 'w').write('SIZE = 5')"
    assert run(toy, edit + REPORT)[0] == "2 compiled"
    assert list(toy.rglob("*.kernel")) == []


def test_a_damaged_or_unwritable_file_only_costs_a_compile(toy):
    run(toy)
    [file] = toy.rglob("*.kernel")
    damaged = bytearray(file.read_bytes())
    damaged[len(damaged) // 2] ^= 1
    file.write_bytes(damaged)
    assert run(toy)[0] == "2 compiled"
    assert file.read_bytes() != damaged
    file.unlink()
    file.mkdir()
    assert run(toy)[0] == "2 compiled"
    assert list(toy.rglob("*.part")) == []


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_that_is_forked_during_a_compile_can_compile(toy):
    program = """
import os, signal, threading
from numba.core import event

compiling = threading.Event()

class Watch(event.Listener):
    def on_start(self, _): compiling.set()
    def on_end(self, _): pass

event.register("numba:compile", Watch())
threading.Thread(target=advance, args=[1]).start()
compiling.wait()
if os.fork() == 0:
    signal.alarm(60)
    os._exit(int(advance(2.0)))
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert run(toy, program)[0] == "3"


def test_kernels_are_interpreted_if_numba_is_switched_off(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    ended = python("""
import discovery
from discovery.core import kernels

kernels.prefer_compiled()
instance = discovery.load("data/examples/small.json")
print(kernels.can_compile(), discovery.solve(instance, "token-subsets", optimize=True).cost)
""")
    assert (ended.stdout, ended.stderr) == ("False 9\n", "")
