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
import pytest

from discovery import Instance, NotApplicable, check, checking, generators, load, solve
from discovery.core.fleet import Fleet
from discovery.core.search import Search, Stopped
from discovery.errors import TooLarge
from discovery.instance import indexed_of
from discovery.pipeline import assigning
from discovery.solvers import SOLVERS
from everyday import COMMAND, hard_grid, python, run
from sampling import tiny_instance

pty = pytest.importorskip("pty")

LINE = Instance(nx.path_graph("sat"), "sliding", "s", "t", list("ssa"))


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


def test_time_is_set_aside_once_and_only_when_there_are_routes_to_check(monkeypatch):
    monkeypatch.setattr(assigning, "seconds_for_solution", lambda *_: 100)
    problem, search, left = indexed_of(LINE).problem, Search(deadline=time.monotonic() + 1000), []
    planner = assigning.RoutePlanner(problem, search)
    for cover in None, problem.guessed_cover(search), None:
        search.offer(cover)
        planner.watch()
        left.append(round(search.seconds_left, -2))
    assert left == [1000, 900, 900]


def test_time_is_set_aside_for_all_routes_by_that_of_a_sample(monkeypatch):
    instance = Instance(nx.path_graph(128), "sliding", 64, 127, range(64))
    problem, search = indexed_of(instance).problem, Search(deadline=time.monotonic() + 1000)
    search.offer(problem.guessed_cover(search))
    clock, routes = [0], Fleet.routes

    def slow_routes(fleet, cover):
        clock[0] += 10 * len(cover.sites)
        return routes(fleet, cover)

    monkeypatch.setattr(Fleet, "routes", slow_routes)
    monkeypatch.setattr(assigning.time, "thread_time", lambda: clock[0])
    assigning.RoutePlanner(problem, search).watch()
    assert round(search.seconds_left, -1) == 1000 - 640


def endless(fleet, vertices, checkpoint, workers):
    while True:
        checkpoint()
        time.sleep(0.01)


@pytest.mark.parametrize("objective", ["total", "longest", "moved"])
def test_a_start_is_kept_as_it_is_when_there_is_no_time_to_improve_it(objective, monkeypatch):
    instance = hard_grid().replace(objective=objective)
    start = solve(instance, budget=10**6)
    monkeypatch.setattr(assigning, "_OVERTIME", 0)
    monkeypatch.setattr(assigning, "quick_cover", endless)
    monkeypatch.setattr(assigning, "cheapest_cover", endless)
    result = solve(instance, time_limit=0, start=start)
    assert result.cost <= start.cost
    assert set(result.assignment) <= set(start.assignment)


@pytest.mark.parametrize("failure", [MemoryError(), TooLarge("too many trips")])
def test_a_search_that_runs_out_of_room_keeps_its_plan(failure, monkeypatch):
    monkeypatch.setattr("discovery.solvers.pricing.improve", Mock(side_effect=failure))
    with pytest.warns(UserWarning, match="ended early: (out of memory|too many trips)"):
        assert solve(LINE, "pricing").cost == 2
    with pytest.raises(type(failure)):
        solve(LINE.replace(tokens=["s"]), "pricing")


def test_price_fields_that_there_is_no_room_for_leave_the_plan_and_the_bound(monkeypatch):
    monkeypatch.setattr("discovery.core.blocks._MOST_PAIRS", 1000)
    with pytest.warns(UserWarning, match="ended early: prices on .* cut out the area"):
        result = solve(hard_grid(), "pricing", proof=True)
    assert 0 < result.lower_bound < result.cost
