"""Floats only propose: whatever the simplex library says, the search ends with the optimum."""

from types import SimpleNamespace

import highspy
import numpy as np
import pytest

import discovery
from discovery.goals import GOALS
from forcing import contested

STATUS = highspy.HighsModelStatus
ENGINES = [*(("ilp", goal) for goal in GOALS), ("pricing", "cut")]


def lying(statuses, numbers):
    """HiGHS with a status from a list, and some of its numbers replaced by those of another."""
    random = np.random.default_rng(0)

    def spoilt(values):
        values = np.array(values, float)
        if not numbers:
            return values
        return np.where(
            random.random(values.shape) < 0.4, random.choice(numbers, values.shape), values
        )

    class Liar(highspy.Highs):
        def getModelStatus(self):
            return statuses[random.integers(len(statuses))] or super().getModelStatus()

        def getSolution(self):
            true = super().getSolution()
            return SimpleNamespace(
                col_value=spoilt(true.col_value),
                row_dual=spoilt(true.row_dual),
                value_valid=true.value_valid,
            )

        def getObjectiveValue(self):
            return float(spoilt(super().getObjectiveValue()))

        def getDualRay(self):
            return None, True, spoilt(np.ones(self.getNumRow()))

    return Liar


FAULTS = {
    "always fails": ([STATUS.kSolveError], []),
    "always above the ceiling": ([STATUS.kObjectiveBound], []),
    "any status": ([None, STATUS.kOptimal, STATUS.kInfeasible, STATUS.kUnknown], []),
    "wrong numbers": ([STATUS.kOptimal], [-3, 0, 0.5, 1, 7]),
    "no numbers": ([None], [np.nan, np.inf, -np.inf, 1e300]),
}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize(("solver", "goal"), ENGINES)
def test_a_faulty_simplex_method_costs_time_but_never_the_optimum(solver, goal, fault, monkeypatch):
    monkeypatch.setattr(highspy, "Highs", lying(*FAULTS[fault]))
    for seed in range(6 if solver == "pricing" else 2):
        instance = contested(goal, seed, order=9)
        expected = discovery.solve(instance, "cpsat", workers=1)
        result = discovery.solve(instance, solver, proof=True, workers=1, time_limit=60)
        assert (result.status, result.cost) == (expected.status, expected.cost), seed
        assert not result.verdict.claimed
