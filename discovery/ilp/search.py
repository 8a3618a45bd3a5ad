"""The whole branch and bound on a goal's integer program."""

from functools import partial

from discovery.branching.phases import in_two_phases
from discovery.branching.task import Task
from discovery.branching.tree import Tree
from discovery.core.search import Search
from discovery.goals.problem import Problem
from discovery.ilp.branch import SimplexBranch
from discovery.ilp.node import ProgramBranch
from discovery.ilp.program import Program

_FINEST_SCALE = 2**30
"""The parts of a unit of cost. Each of thousands of duals is off by half of one."""


def solve_program(
    problem: Problem, search: Search, branch: type[ProgramBranch] = SimplexBranch
) -> None:
    program = Program(problem, search.proving)

    def run(task: Task) -> None:
        Tree(task, partial(branch, problem, program), program=program.record).search()

    in_two_phases(problem, search, run, _FINEST_SCALE)
