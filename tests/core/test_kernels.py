"""The cache of compiled kernels, tried on a small package in processes of its own."""

import ast
import os
import subprocess
import sys
from pathlib import Path

import pytest

import discovery
from discovery import cli
from discovery.core import precompiling
from discovery.core.sources import source_files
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


def run(folder, program=REPORT, before="", counted="Compiling"):
    ended = subprocess.run(
        [sys.executable, "-B", "-c", before + START + program],
        env=os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")},
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert ended.returncode == 0, ended.stderr
    return ended.stdout.strip(), ended.stderr.count(counted)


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


def test_a_free_threaded_python_keeps_kernels_of_its_own(toy):
    free_threaded = """
import numba, importlib.machinery as machinery
machinery.EXTENSION_SUFFIXES = [".cpython-314t-x86_64-linux-gnu.so"]
"""
    assert run(toy)[0] == "2 compiled"
    assert run(toy, before=free_threaded)[0] == "2 compiled"
    assert len(list(toy.rglob("*.kernel"))) == 2


# Permissions would not bind root, who runs the tests in many containers.
NO_WRITING = """
import sys

def refuse(event, arguments):
    if event == "open" and arguments[2] & 3:
        raise PermissionError(arguments[0])

sys.addaudithook(refuse)
"""
PRECOMPILE = """
from discovery.core.precompiling import precompile
try:
    precompile(kernels.KERNELS[-1:])
except Exception as error:
    print(error)
"""


def test_a_user_who_can_write_nowhere_loads_what_was_compiled_ahead(toy):
    (toy / "toy/moving.py").write_text(KERNEL.replace("(x):", "(x: int):"))
    assert "set NUMBA_CACHE_DIR" in run(toy, PRECOMPILE, before=NO_WRITING)[0]
    assert run(toy, PRECOMPILE)[0] == ""
    assert run(toy, before=NO_WRITING) == ("2 loaded", 0)


def test_the_compile_command_covers_every_kernel_in_the_sources(capsys):
    """That the annotations match the calls is checked after every test, in `conftest.py`."""
    marked = [
        node.name
        for file in Path(discovery.__file__).parent.rglob("*.py")
        if "kernel" in (text := file.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(text))
        if any("kernel" in ast.unparse(mark) for mark in getattr(node, "decorator_list", ()))
    ]
    assert cli.run(["compile"]) == 0
    assert capsys.readouterr().out == f"All {len(marked)} fast paths are compiled and kept.\n"
    assert sorted(each.function.__name__ for each in precompiling.all_kernels()) == sorted(marked)


def test_the_module_that_replaces_an_intrinsic_counts_among_the_sources():
    lanes = Path(discovery.__file__).parent / "pricing/fields/lanes.py"
    assert lanes.with_stem("lanes_llvm") in source_files("discovery.pricing.fields.lanes", lanes)


@pytest.mark.parametrize(
    "damage",
    [
        "del numba.core.caching.CompileResultCacheImpl",
        "import sys; sys.modules['discovery.pricing.fields.lanes_llvm'] = None",
        "import discovery.pricing.fields.lanes_llvm as llvm; llvm.cgutils = None",
        "import discovery.core.kernel_compiler as ours; ours._Library.finalize = None",
    ],
    ids=["cache is gone", "lanes do not import", "lanes do not compile", "linking fails"],
)
def test_kernels_do_without_internals_that_fail(toy, damage):
    (toy / "toy/moving.py").write_text("""
from discovery.core.kernels import in_place_kernel
from discovery.pricing.fields.lanes import broadcast, total

@in_place_kernel
def advance(x):
    return total(broadcast(x))
""")
    program = "print(advance(1), advance(2), kernels.uses_internals())"
    ended = run(toy, program, before=f"import numba; {damage}", counted="do not fit numba")
    assert ended == ("16.0 32.0 False", 1)


def test_the_host_can_compile_on_what_was_linked_into_a_kernel(toy):
    (toy / "toy/steps.py").write_text(
        STEPS.replace("x + SIZE", "np.full(x, SIZE).sum()") + "import numpy as np"
    )
    program = """
import numba, numpy as np
from toy.steps import step
print(advance(2), numba.njit(lambda x: step(x) + np.full(x, 2).sum())(3))
"""
    assert run(toy, program)[0] == "2 9"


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
