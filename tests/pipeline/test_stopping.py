"""Time limits and signals, through real processes. The margins only tell stopping from not."""

import json
import os
import select
import signal
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from unittest.mock import Mock

import networkx as nx
import numpy as np
import pytest

from discovery import Instance, NotApplicable, check, checking, generators, load, solve
from discovery.core.digraph import digraph
from discovery.core.search import Search, Stopped
from discovery.goals.path import PathProblem
from discovery.instance import indexed_of
from discovery.pipeline.run import _seconds_to_finish
from discovery.solvers import SOLVERS
from everyday import COMMAND, fleet_on, hard_grid, python, run
from sampling import tiny_instance

pty = pytest.importorskip("pty")


@pytest.fixture(scope="module")
def hard(tmp_path_factory):
    path = tmp_path_factory.mktemp("stopping") / "hard.json"
    hard_grid().save(path)
    return path


@contextmanager
def on_a_terminal(*arguments):
    """Yields the process and a function that waits for some text on its standard error."""
    screen, line = pty.openpty()
    command, shown = [*COMMAND, *map(str, arguments)], bytearray()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}

    def wait_for(text):
        deadline = time.monotonic() + 100
        while text.encode() not in shown:
            assert time.monotonic() < deadline and process.poll() is None, bytes(shown)
            if select.select([screen], [], [], 0.1)[0]:
                shown.extend(os.read(screen, 4096))

    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=line, env=environment) as process:
        try:
            yield process, wait_for
        finally:
            process.kill()
            os.close(line)
            os.close(screen)


@pytest.mark.parametrize(
    ("solver", "number"),
    [("cpsat", signal.SIGINT), ("ilp", signal.SIGINT), ("maxsat", signal.SIGTERM)],
)
def test_a_signal_returns_the_best_so_far(hard, tmp_path, solver, number):
    saved = tmp_path / "result.json"
    with on_a_terminal("solve", hard, "--solver", solver, "--json", "-o", saved) as running:
        process, wait_for = running
        for text in ("bound ", "best ", "gap ", "%"):
            wait_for(text)
        process.send_signal(number)
        time.sleep(0.01)
        process.send_signal(number)  # as `timeout` does
        printed = json.loads(process.communicate(timeout=60)[0])
    assert process.returncode == 3
    assert printed == json.loads(saved.read_text())
    assert printed["status"] == "feasible"
    assert check(load(hard), saved).ok


def test_a_time_limit_ends_the_command_with_a_result_and_no_progress_in_a_pipe(hard):
    ended = run("solve", hard, "--solver", "cpsat", "--time-limit", 1, "--json")
    assert (ended.returncode, ended.stderr.count("bound")) == (3, 0)
    assert check(load(hard), json.loads(ended.stdout)).ok


@pytest.mark.parametrize("solver", SOLVERS)
def test_no_time_at_all_gives_an_honest_result(solver):
    for seed in range(25):
        instance = tiny_instance(seed)
        truth = solve(instance, "brute-force").cost
        with suppress(NotApplicable):
            result = solve(instance, solver, time_limit=0)
            assert truth is None or result.lower_bound <= truth


@pytest.mark.parametrize("solver", ["auto", "pricing", "ilp", "cpsat", "maxsat", "brute-force"])
def test_a_solver_stops_by_itself(solver):
    """Without the supervisor, which would leave a deaf solver behind and hide the fault."""
    line = Instance(nx.path_graph(18), "sliding", 0, 7, [17] * 8)
    crowd = generators.grid(width=80, distance=140, tokens=900, seed=1)
    problem = indexed_of(line if solver == "brute-force" else crowd).problem
    search = Search(deadline=time.monotonic() + 0.5)
    with suppress(Stopped):
        SOLVERS[solver].run(problem, search)
    assert not search.settled
    assert search.should_stop


def test_brute_force_stops_among_paths_that_never_reach_the_target():
    graph = nx.complete_graph(11)
    graph.add_node("t")
    problem = indexed_of(Instance(graph, "sliding", 0, "t", range(11))).problem
    search = Search()
    search.checkpoint = Mock(side_effect=[None] * 100 + [Stopped])
    with pytest.raises(Stopped):
        SOLVERS["brute-force"].run(problem, search)
    assert search.bound == 0


def test_a_program_exits_cleanly_while_a_solver_is_in_native_code():
    ended = python("""
import atexit, sys, threading; sys.path.insert(0, "tests")
atexit.register(lambda: print(threading.active_count()))  # the last handler to run
import discovery, everyday

def give_up(progress):
    if progress.lower_bound:
        sys.exit(7)

discovery.solve(everyday.hard_grid(), "cpsat", progress=give_up)
""")
    assert (ended.returncode, ended.stdout) == (7, "1\n"), ended.stderr


def test_a_later_second_signal_is_a_way_out():
    ended = python("""
import signal, time
from discovery.pipeline import signals

signals._ECHO = 0.05
with signals.signals_noted() as outer, signals.signals_noted() as inner:
    signal.raise_signal(signal.SIGTERM)
    print(outer == inner == [signal.SIGTERM], flush=True)
    time.sleep(0.1)
    signal.raise_signal(signal.SIGTERM)
""")
    assert (ended.stdout, ended.returncode) == ("True\n", -signal.SIGTERM)


def test_the_checker_reads_a_large_instance_while_the_solver_works(monkeypatch):
    instance, readers = tiny_instance(0), []
    expected = solve(instance, workers=1, proof=True).to_json()
    read = checking.Question

    def noted(document):
        readers.append(threading.current_thread())
        return read(document)

    monkeypatch.setattr(checking, "Question", noted)
    monkeypatch.setattr("discovery.pipeline.run._LARGE", 0)
    assert solve(instance, workers=1, proof=True).to_json() == expected
    assert len(readers) == 1 and readers[0] is not threading.current_thread()


def test_time_is_set_aside_once_and_only_when_there_are_routes_to_rebuild(monkeypatch):
    monkeypatch.setattr("discovery.pipeline.run._LARGE", 0)
    monkeypatch.setattr("discovery.pipeline.run._seconds_to_finish", lambda *_: 100)
    instance, left = Instance(nx.path_graph("sat"), "sliding", "s", "t", list("ssa")), []

    def watched(work, search, tick):
        for cover in None, indexed_of(instance).problem.guessed_cover(search), None:
            search.offer(cover)
            tick()
            left.append(round(search.seconds_left, -2))

    monkeypatch.setattr("discovery.pipeline.run.supervise", watched)
    solve(instance, time_limit=1000)
    assert left == [1000, 900, 900]


def test_time_is_set_aside_for_the_routes_only_on_large_graphs():
    order = 700_000
    steps = np.arange(order - 1)
    line = digraph(order, np.r_[steps, steps + 1], np.r_[steps + 1, steps], np.ones(2 * order - 2))
    large = PathProblem(line, fleet_on(line, np.arange(600)), 0, 500)
    assert _seconds_to_finish(large, 501, 1) > _seconds_to_finish(large, 501, 2) > 0
    assert _seconds_to_finish(indexed_of(tiny_instance(0)).problem, 5, 1) == 0
    cover = large.fleet.cover([599, 600, 601])
    assert large.fleet.routes(cover, 2) == large.fleet.routes(cover, 1)
