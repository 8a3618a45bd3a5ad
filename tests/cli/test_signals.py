"""A process sends itself a signal at a chosen point, so that nothing here depends on timing."""

import json
import signal
import subprocess
import sys

import pytest

from discovery import load, solve
from everyday import depot_file

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs the signals of POSIX")

SCRIPT = "from discovery.cli import main; main()"
MODULE = "import runpy; runpy.run_module('discovery', run_name='__main__')"

ON_EVENT = """
import os, sys
sent = []
def send(event, arguments):
    if not sent and {condition}:
        sent.append(True)
        os.kill(os.getpid(), {number})
sys.addaudithook(send)
"""
DRAFT_IS_WHOLE = "event == 'os.rename' and str(arguments[0]).endswith('.part')"


def python(code, *arguments, folder=None):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)


def sending(name, condition):
    return ON_EVENT.format(number=int(getattr(signal, name)), condition=condition)


@pytest.mark.parametrize("entry", [SCRIPT, MODULE], ids=["script", "module"])
@pytest.mark.parametrize("module", ["signal", "typer", "numpy"])
def test_ctrl_c_during_an_import_ends_quietly(entry, module, tmp_path):
    hook = sending("SIGINT", f"event == 'import' and arguments[0] == {module!r}")
    ended = python(hook + entry, "info", depot_file(tmp_path))
    assert (ended.returncode, ended.stdout, ended.stderr) == (3, "", "")


def test_ctrl_c_in_a_destructor_is_not_swallowed(tmp_path):
    ended = python(f"""
import signal, sys
class Doomed:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(lambda event, about: event == 'import' and about[0] == 'typer' and Doomed())
{SCRIPT}""")
    assert (ended.returncode, ended.stderr) == (3, "")


def test_nothing_else_is_imported_before_main_begins():
    ended = python(
        "import sys; before = set(sys.modules); import discovery.cli;"
        "print([name for name in set(sys.modules) - before if not name.startswith('discovery')])"
    )
    assert ended.stdout == "[]\n"


@pytest.mark.parametrize(
    "name, command",
    [
        ("SIGTERM", "export instance.json -o new/er/model.lp"),
        ("SIGHUP", "export instance.json -o model.wcnf"),
        ("SIGINT", "generate grid --width 4 -o new/grid.json"),
        ("SIGTERM", "report instance.json plan.json -o orders.csv"),
        ("SIGTERM", "edit instance.json --objective moved -o plan.json"),
    ],
)
def test_a_signal_leaves_no_draft_and_no_new_folder(name, command, tmp_path):
    def contents():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    solve(load(depot_file(tmp_path)), "brute-force").save(tmp_path / "plan.json")
    before = contents()
    ended = python(sending(name, DRAFT_IS_WHOLE) + SCRIPT, *command.split(), folder=tmp_path)
    assert (ended.returncode, ended.stderr, contents()) == (3, "", before)


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_solve_still_saves_and_a_batch_still_sums_up(name, tmp_path):
    depot_file(tmp_path)
    code = sending(name, DRAFT_IS_WHOLE) + SCRIPT
    python(code, "solve", "instance.json", "-o", "plan.json", folder=tmp_path)
    assert json.loads((tmp_path / "plan.json").read_text())["cost"] == 9
    ended = python(code, "batch", "instance.json", "-o", "out", folder=tmp_path)
    assert (ended.returncode, ended.stdout.splitlines()[0]) == (3, "1 pending")
    assert not list(tmp_path.rglob("*.part"))


def test_a_later_second_signal_ends_a_search_and_leaves_no_draft(tmp_path):
    ended = python(
        """
import signal
from discovery.cli import stopping
from discovery.documents.files import replacing
from discovery.pipeline.signals import signals_noted

stopping.end_on_signals()
with signals_noted() as noted, replacing("plan.json") as draft:
    draft.touch()
    stopping._ECHO = 1000
    signal.raise_signal(signal.SIGTERM)
    signal.raise_signal(signal.SIGTERM)
    print(len(noted), flush=True)
    stopping._ECHO = 0
    signal.raise_signal(signal.SIGTERM)
""",
        folder=tmp_path,
    )
    assert (ended.returncode, ended.stdout, list(tmp_path.iterdir())) == (3, "2\n", [])


def test_an_ignored_signal_stays_ignored(tmp_path):
    nohup = "import signal; signal.signal(signal.SIGHUP, signal.SIG_IGN)"
    code = nohup + sending("SIGHUP", DRAFT_IS_WHOLE) + SCRIPT
    assert python(code, "export", depot_file(tmp_path), "-o", tmp_path / "a.lp").returncode == 0


def test_a_host_keeps_its_handlers(tmp_path):
    ended = python(
        "import signal, sys; handlers = lambda: list(map(signal.getsignal, (1, 2, 15)));"
        "before = handlers(); from discovery.cli import run; run(sys.argv[1:]);"
        "print(handlers() == before)",
        *("export", depot_file(tmp_path), "-o", tmp_path / "a.lp"),
    )
    assert ended.stdout.endswith("True\n")
