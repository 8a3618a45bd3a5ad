"""What users pickled with a release opens, whole, though modules have moved since."""

import json
import pickle
import sys
from decimal import Decimal
from importlib import import_module

import pytest

import discovery
import discovery_checkers
from discovery import Token, generators, solve
from everyday import python
from released.releases import FIRST, FOLDER, RELEASES, SECOND

# The random instances of the cross-check have such labels on purpose.
pytestmark = pytest.mark.filterwarnings("ignore:.*look alike")


def unpickled(release, name):
    return pickle.loads((FOLDER / release / f"{name}.pickle").read_bytes())


def test_an_instance_and_its_result():
    instance, result = unpickled(FIRST, "instance"), unpickled(FIRST, "result")
    assert (instance.source, instance.name, instance.budget) == ((0, 0), "grid", Decimal("9.5"))
    assert instance.tokens == ((0, 0), (0, 0), (0, 1), (1, 0))
    assert result.cost == len(result.moves) == 4
    assert result.assignment[2] == (((0, 0), (0, 1), (0, 2)), 2)
    assert str(result).startswith("optimal: cost 4; within the budget of 9.5: yes")
    assert "(0, 0) -&gt; (0, 1) -&gt; (0, 2)" in result._repr_html_()
    assert unpickled(FIRST, "trip") == discovery.Trip(((0, 1),), 0)
    assert isinstance(unpickled(FIRST, "error"), discovery.InputError)


def test_names_ranges_and_an_objective():
    instance, result = unpickled(SECOND, "instance"), unpickled(SECOND, "result")
    assert (instance.objective, instance.unit, instance.avoid) == ("longest", "m", ((2, 0),))
    assert instance.fleet[1] == unpickled(SECOND, "token") == Token((0, 0), "Van", 3)
    assert (result.cost, result.objective, len(result.moves)) == (2, "longest", 6)
    for trip in result.assignment[-1], unpickled(SECOND, "trip"):
        assert (*trip, trip.token, trip.name) == (((1, 1), (1, 2), (2, 2)), 2, 4, "Cart")
    assert "held by Van -> #3 -> #1 -> #4 -> Cart" in str(result)


@pytest.mark.parametrize("release", RELEASES)
def test_the_values_agree_with_todays(release):
    instance, result = unpickled(release, "instance"), unpickled(release, "result")
    assert solve(instance, optimize=True).cost == result.cost
    assert result.settled and result.proof
    assert discovery.check(instance, result, require_proof=True).ok
    assert pickle.loads(pickle.dumps(result)) == result
    assert unpickled(release, "status") is discovery.Status.OPTIMAL
    assert unpickled(release, "progress") == discovery.Progress(1.5, 2, 3)
    assert unpickled(release, "verdict") == result.verdict and result.verdict.own_keys == ()
    assert unpickled(release, "covering") == discovery.cover(instance, [(1, 1), (1, 2)])


@pytest.mark.parametrize("kind", ["html", "svg"])
@pytest.mark.parametrize(("release", "cost"), [(FIRST, 4), (SECOND, 2)])
def test_a_picture(release, cost, kind, tmp_path):
    unpickled(release, "picture").save(tmp_path / f"plan.{kind}")
    assert f"Optimal: cost {cost}" in (tmp_path / f"plan.{kind}").read_text(encoding="utf-8")


def test_a_report(tmp_path):
    report = unpickled(SECOND, "report")
    report.save(tmp_path / "orders.csv")
    assert "Cart,move" in (tmp_path / "orders.csv").read_text(encoding="utf-8")
    assert str(report).startswith("optimal: cost 2 m")


def test_the_errors():
    kinds = [discovery.DiscoveryError, discovery.InputError, discovery.NotApplicable]
    kinds += [discovery.CheckFailed, discovery_checkers.DocumentError]
    errors = unpickled(SECOND, "errors")
    assert [(type(error), str(error)) for error in errors] == [(kind, "cause") for kind in kinds]


def test_what_the_generators_and_the_cross_check_made():
    assert [edge.weight for edge in unpickled(SECOND, "multigraph")] == [2, 4, 2]
    town = unpickled(SECOND, "town")  # It was saved with shorter texts.
    assert type(town) is type(generators.town()) and set(town.landmarks) == {"hospital", "harbour"}
    made = [(each.goal, len(each.vertices)) for each in unpickled(SECOND, "generated")]
    assert made == [("path", 14), ("cut", 6), ("cut", 5)]


def test_every_public_function_and_class_itself():
    """A pool of processes pickles these by name."""
    surface = json.loads((FOLDER / SECOND / "surface.json").read_text())
    places = [name.rpartition(".") for name in surface["functions"] | surface["classes"]]
    public = {
        getattr(import_module(package), name)
        for package, _, name in places
        if package not in surface["classes"]
    }
    assert set(unpickled(SECOND, "functions")) == public


def test_each_former_module_answers_in_a_process_that_has_imported_nothing():
    sought = {}

    class Noting(pickle.Unpickler):
        def find_class(self, module, name):
            found = super().find_class(module, name)
            if sys.modules[module].__name__ != module:
                sought[module] = name
            return found

    for path in FOLDER.glob("*/*.pickle"):
        with path.open("rb") as file:
            Noting(file).load()
    assert "discovery.solving.run" in sought
    for module, name in sought.items():
        reference = f"c{module}\n{name}\n.".encode()  # the whole pickle of a class or a function
        done = python(f"import pickle; print(pickle.loads({reference}).__name__)")
        assert done.stdout == f"{name}\n", done.stderr
