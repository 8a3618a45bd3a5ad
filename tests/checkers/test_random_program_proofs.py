"""Proofs of version 5 that nobody designed. They do what the page says, and lose no solution."""

import copy
import random
from collections import Counter
from functools import cache
from itertools import count, islice, product
from math import inf

import pytest

from checkers.knots import accepted, goal_document, prepared
from checkers.programs_by_the_page import GOALS, ProgramQuestion, Reading, meets, split, written
from checkers.test_random_set_proofs import some_bound
from discovery_checkers.instance import Instance

every_goal = pytest.mark.parametrize("goal", GOALS)
KINDS = "around path clique cycle least most source target arc needed balance capacity side flow"


@cache
def questions(goal):
    """Most tiny instances are infeasible or cost nothing. These are 16 others, and the first 6."""
    drawn = (ProgramQuestion(goal_document(goal, seed)) for seed in count())
    return [*islice(drawn, 6), *islice((each for each in drawn if 0 < each.optimum < inf), 16)]


@every_goal
def test_a_row_is_accepted_just_when_the_page_lists_it_and_every_solution_meets_it(goal):
    met = 0
    for seed, question in enumerate(questions(goal)):
        implied = Instance(question.document).goal.row
        lists = [c for n in range(4) for c in product(question.vertices, repeat=n)]
        names = {(kind, *listed) for kind in KINDS.split() for listed in lists} | {*question.model}
        for kind, *listed in names:
            assert implied(kind, listed) == question.model.get((kind, *listed)), seed
        for ones in map(question.ones, question.solutions):
            assert all(meets(ones, row) for row in question.model.values()), seed
            met += 1
    assert met > 10


def variables_of(question, proof):
    names = [tuple(row) for row in proof["rows"] if isinstance(row, list)]
    own = {x for name in names for x in question.model[name][0]} - set(question.vertices)
    return [*question.vertices, *sorted(own)]


def random_sum(rng, question, proof):
    rows = range(len(proof["rows"]))
    chosen = rng.choices(rows, k=rng.randint(0, 4)) if rows else []
    given = {"multipliers": [[i, rng.randint(0, 3)] for i in chosen]}
    if rng.random() < 0.6:
        sites = list({site: i for i, site in enumerate(question.sites)}.values())
        given["quantum"] = rng.choice([proof["scale"]] * 4 + [0, 1, 2, 2**60])
        given["sites"] = rng.sample(sites, rng.randint(0, len(sites)))
        given["flat"] = [rng.randint(0, 3) for _ in given["sites"][rng.random() < 0.1 :]]
    return given


def random_step(rng, question, proof):
    if rng.random() < 0.7:
        return random_sum(rng, question, proof)
    rows = range(len(proof["rows"]))
    return {"propagate": rng.choices(rows, k=len(rows))}


def with_random_rows(rng, question):
    """A proof without its cases."""
    names = [list(name) for name in question.model if len(name) < 5]
    rows = rng.sample(names, min(len(names), 30))
    proof = {"format": "path-discovery-proof/5", "scale": rng.choice([1, 1, 2, 6]), "rows": rows}
    variables = variables_of(question, proof)
    for _ in range(3):
        bounded = [written(x) for x in rng.choices(variables, k=rng.choice([0, 0, 1, 3]))]
        given = random_sum(rng, question, proof) | {"at_most_one": bounded}
        rows.append(given | {"divisor": rng.choice([1, 2, 2, 3, given.get("quantum") or 2])})
    return proof


def held(solutions, case):
    if case is None:
        return []
    return [ones for ones in solutions if all((x in ones) == n for x, n in case.items())]


def as_on_the_page(case, variables):
    if case.is_closed():
        return None
    return {x: x in case.forced for x in variables if x in case.forced or x not in case.possible}


def descend(rng, question, seen):
    """Go down one branch of a random proof, with the checker and the page side by side."""
    proof, bound = with_random_rows(rng, question), some_bound(rng, question)
    steps = [random_step(rng, question, proof) for _ in range(5)]
    page, variables = Reading(question, proof, bound), variables_of(question, proof)
    rules, table = prepared(
        Instance(question.document), proof | {"cases": [{"steps": steps}]}, bound
    )
    cheaper = [question.ones(each) for each in question.solutions if question.cover(each) < bound]
    assert all(meets(ones, row) for ones in cheaper for row in page.rows)
    ours, theirs = rules.first_case(table), page.first_case
    assert held(cheaper, theirs) == cheaper

    for step, record in zip(steps, rules.entries[0].steps, strict=True):
        if rng.random() < 0.4:
            x, side = rng.choice(variables), rng.randrange(2)
            ours, theirs = rules.split(ours, {x}, "")[side], split(theirs, x)[side]
        assert as_on_the_page(ours, variables) == theirs
        if theirs is None:
            return
        old, ours, theirs = theirs, rules.step(ours, record, table), page.step(theirs, step)
        assert as_on_the_page(ours, variables) == theirs
        assert held(cheaper, theirs) == held(cheaper, old)
        seen.update(["closed"] if theirs is None else [theirs[x] for x in theirs.keys() - old])


@every_goal
def test_each_step_and_split_does_what_the_page_says_and_keeps_every_cheaper_solution(goal):
    seen = Counter()
    for seed, question in enumerate(questions(goal)):
        rng = random.Random(seed)
        for _ in range(6):
            descend(rng, question, seen)
    assert min(seen["closed"], seen[0], seen[1]) > 10, seen


def searched(rng, question, bound):
    """A proof by branching and random steps. A leaf stays open if none of its steps closes it."""
    proof = with_random_rows(rng, question)
    page, variables = Reading(question, proof, bound), variables_of(question, proof)
    variables = [*rng.choices(variables, k=2), *question.vertices]
    tries = [{"propagate": list(range(len(page.rows))) * 2}, {"quantum": 0}]

    def cases(case):
        steps = []
        for step in tries * (case != page.first_case) + [
            random_sum(rng, question, proof) for _ in range(5)
        ]:
            if (after := page.step(case, step)) != case:
                case, steps = after, [*steps, step]
        if case is None or case.keys() >= set(question.vertices):
            return [{"steps": steps}]
        x = next(x for x in variables if x not in case)
        one, other = map(cases, split(case, x))
        return [{"steps": steps, "visit": [written(x)]}, *one, *other]

    return proof | {"cases": cases(page.first_case)}


def damaged(rng, proof):
    """The proof with one or two of its numbers changed, which may be vertices or indices."""
    proof, places = copy.deepcopy(proof), []
    for part in (parts := [proof]):
        for key in part if isinstance(part, dict) else range(len(part)):
            if isinstance(part[key], list | dict):
                parts.append(part[key])
            elif isinstance(part[key], int):
                places.append((part, key))
    for part, key in rng.choices(places, k=rng.randint(1, 2)):
        part[key] = rng.choice([part[key] + 1, part[key] - 1, -part[key], 0, 2 * part[key]])
    return proof


def easier(rng, question):
    """The question with one more token, which may well undercut its optimum."""
    tokens = [*question.document["tokens"], rng.choice(question.vertices)]
    return ProgramQuestion(question.document | {"tokens": tokens})


@every_goal
def test_whole_proofs_hold_where_the_page_says_so_and_never_above_the_optimum(goal):
    seen = Counter()
    for seed, question in enumerate(questions(goal)):
        rng = random.Random(seed)
        if (bound := question.optimum) == 0:
            continue
        proof = searched(rng, question, bound)
        holds = accepted(question.document, proof, bound)
        assert holds == Reading(question, proof, bound).holds(), seed
        seen["proved"] += holds and bound < inf
        seen["split"] += holds and len(proof["cases"]) > 1

        nearly = searched(rng, question, bound + 1)
        for asked in (question, easier(rng, question)):
            for given in (proof, nearly, damaged(rng, proof), damaged(rng, nearly)):
                if asked.optimum < inf:
                    assert not accepted(asked.document, given, asked.optimum + 1), seed
    assert seen["proved"] > 2 and seen["split"] > 0, seen
