"""The rows and bounds of a goal's program hold at every 0/1 point that is a solution."""

from collections import Counter

import numpy as np
import pytest
from scipy.optimize import linprog

from discovery.branching.task import Task
from discovery.core.assignment import assign
from discovery.core.digraph import INFINITE, ints
from discovery.core.records import RoundedSum
from discovery.core.search import Search
from discovery.goals import GOALS
from discovery.ilp import relaxation, tokens
from discovery.ilp.bound import DualBound, Multipliers, refutation
from discovery.ilp.first_order import FirstOrder
from discovery.ilp.program import Program
from discovery.ilp.simplex import Outcome
from discovery.ilp.zero_half import zero_half_cuts
from discovery.instance import indexed_of
from forcing import contested
from ilp.programs import as_matrix, everything, points_meeting, random_domain

ON_VERTICES = ["dominating", "vertex-cover", "independent"]
"""The goals without variables of their own, which have few enough points to list."""


class Setting:
    def __init__(self, goal, seed, order=10):
        instance = contested(goal, seed, order).replace(objective="total")
        self.problem = problem = indexed_of(instance).problem
        self.program, self.order = Program(problem, proving=True), order
        fleet = problem.fleet
        self.task = Task(fleet, Search(budget=fleet.tokens * fleet.longest_route + fleet.unit))
        self.table = self.task.table(problem.reachable)
        self.costs = self.table.rows(np.arange(order), len(fleet.sites))

    def relaxation(self):
        return relaxation.Relaxation(self.task, self.program, self.table, 1.0)

    def bound(self, domain, duals):
        return DualBound(self.task, self.program, self.table, domain, duals)

    def cost(self, point):
        table = self.costs[point > 0]
        _, sites, _ = assign(table, self.task.fleet.counts)
        return table[np.arange(len(table)), sites].sum()

    def textbook_value(self):
        """The linear program with a column for each trip, and all the goal's rows."""
        (order, sites), rows = self.costs.shape, self.program.textbook
        matrix = as_matrix(rows, self.program.variables)
        served, used = np.kron(np.eye(order), np.ones(sites)), np.tile(np.eye(sites), order)
        return linprog(
            np.r_[np.zeros(matrix.shape[1]), self.costs.ravel()],
            np.block(
                [
                    [-matrix, np.zeros((len(matrix), served.shape[1]))],
                    [np.zeros((sites, matrix.shape[1])), used],
                ]
            ),
            np.r_[-rows.least, self.task.fleet.counts],
            np.c_[-np.eye(order, matrix.shape[1]), served],
            np.zeros(order),
            (0, 1),
        ).fun


@pytest.mark.parametrize("goal", ON_VERTICES)
def test_cutting_planes_and_any_rounded_sums_keep_every_solution(goal):
    for seed in range(8):
        setting, random = Setting(goal, seed), np.random.default_rng(seed)
        program = setting.program
        solutions = points_meeting(program.textbook, everything(10))
        program.add_planes(setting.problem.cutting_planes(np.full(10, 0.5)))
        for divisor in [2, 3, 5] * 4:
            rows = random.integers(program.rows.total, size=3)
            upper = np.flatnonzero(random.random(10) < 0.3)
            program.add_sums([RoundedSum(rows, random.integers(1, 4, 3), upper, divisor)])
        assert program.textbook.total < program.rows.total == len(program.record.rows)
        assert np.array_equal(points_meeting(program.rows, everything(10)), solutions)


def test_sums_of_sums_never_leave_64_bits():
    program = Setting("dominating", 0).program
    solutions = points_meeting(program.textbook, everything(10))
    for _ in range(12):
        last = ints([program.rows.total - 1])
        program.add_sums([RoundedSum(last, ints([2001]), ints([]), 2)])
    assert len(solutions) and program.largest_coefficient < 2**32
    assert np.array_equal(points_meeting(program.rows, everything(10)), solutions)


def test_zero_half_cuts_cut_off_the_point():
    cuts = 0
    for seed in range(6):
        program, values = Setting("vertex-cover", seed).program, np.full(10, 0.5)
        program.add_sums(zero_half_cuts(program.rows, np.arange(program.token_row), values))
        surpluses = program.rows.surpluses(values)[program.textbook.total :]
        assert (surpluses < -0.01).all()
        cuts += len(surpluses)
    assert cuts > 10


@pytest.mark.parametrize("goal", ON_VERTICES)
def test_any_multipliers_give_a_bound_and_fix_only_what_no_cheap_solution_needs(goal):
    fixings = 0
    for seed in range(12):
        setting, random = Setting(goal, seed), np.random.default_rng(seed)
        domain, rows = random_domain(seed // 2, 10), setting.program.rows
        if seed % 2:
            domain = setting.program.domain
        points = points_meeting(rows, domain)
        costs = ints([setting.cost(point) for point in points])
        good = setting.relaxation().solve(domain, None).duals
        wild = [np.nan, np.inf, -1, 0, 0, 0.5, 1e30]
        bad = Multipliers(
            random.choice(wild, len(good.prices)), good.rows, random.choice(wild, len(good.rows))
        )
        for duals in (good, bad) if len(points) else ():
            found = setting.bound(domain, duals)
            assert found.value <= costs.min()
            if (narrower := found.narrowed(int(costs.min()) + 1)) is not None:
                cheapest = points[costs == costs.min()]
                assert ((narrower.forced <= cheapest) & (cheapest <= narrower.possible)).all()
                fixings += 1
    assert fixings


@pytest.mark.parametrize("goal", ON_VERTICES)
def test_a_ray_refutes_an_infeasible_domain_and_no_other(goal):
    seen = Counter()
    for seed in range(25):
        setting, domain = Setting(goal, seed % 5), random_domain(seed, 10)
        program, linear = setting.program, setting.relaxation()
        if linear.solve(domain, None).outcome is not Outcome.INFEASIBLE:
            continue
        step = refutation(program, domain, ray := linear.ray())
        sums = step.multipliers @ as_matrix(program.rows, 10)[step.rows]
        greatest = sums[domain.forced | (domain.possible & (sums > 0))].sum()
        assert step.multipliers.min() > 0
        assert greatest < step.multipliers @ program.rows.least[step.rows]
        if len(points_meeting(program.rows, everything(10))):
            assert refutation(program, everything(10), ray) is None
            seen["both"] += 1
    assert seen["both"]


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize(("flow", "lazy"), [(True, False), (False, False), (False, True)])
def test_each_form_of_the_relaxation_has_the_textbook_value(goal, flow, lazy, monkeypatch):
    monkeypatch.setattr(tokens, "_LEAST_SITES", 0 if flow else 99)
    monkeypatch.setattr(relaxation, "_ROWS_PER_VARIABLE", 0 if lazy else 99)
    forms = set()
    for seed in range(5):
        setting = Setting(goal, seed)
        expected, program = setting.textbook_value(), setting.program
        if expected is None or setting.costs.max() > 1000:
            continue
        linear, grows = setting.relaxation(), True
        while grows:
            point = linear.solve(program.domain, None)
            grows = linear.tokens.add_better_trips(np.arange(10), point.duals.prices, point.serve)
            grows |= linear.add_violated_rows(point.values, program.rows)
        assert point.cost == pytest.approx(expected, abs=1e-5)
        assert setting.bound(program.domain, point.duals).estimate == pytest.approx(
            expected, abs=1e-5
        )
        forms.add((isinstance(linear.tokens, tokens._MoveFlow), linear.is_lazy))
    assert (flow, lazy) in forms


@pytest.mark.parametrize("goal", ON_VERTICES)
def test_the_first_order_method_comes_near_the_textbook_value(goal):
    near = 0
    for seed in range(5):
        setting = Setting(goal, seed)
        expected, program, task = setting.textbook_value(), setting.program, setting.task
        if expected is None or setting.costs.max() > 1000:
            continue
        table = task.near_table(np.arange(10), INFINITE, INFINITE)
        method = FirstOrder(
            program.textbook, program.domain.possible, table, task.fleet.counts, 3.0
        )
        for iterations in 30, 60, 120, 240:
            duals = method.round(iterations, task.checkpoint)
        assert expected - 0.05 <= setting.bound(program.domain, duals).estimate <= expected + 1e-6
        near += 1
    assert near
