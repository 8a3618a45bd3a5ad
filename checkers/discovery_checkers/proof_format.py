"""The shape of a proof. Whether it proves anything is for `proof` to say."""

from typing import Any, NamedTuple

from .documents import column, require
from .instance import Instance

FORMAT = "path-discovery-proof/1"


class Prices(NamedTuple):
    """The i-th site x costs quantum * (flat[x] + fields[node][i]) >= 0. What is left out is 0."""

    quantum: int
    flat: dict[int, int]
    fields: dict[int, list[int]]


Entry = tuple[list[Prices], str | None, list[int]]  # A case's steps, its split, the split's nodes.


def read_proof(instance: Instance, proof: Any) -> tuple[int, list[Entry]]:
    """The scale, and the cases of one whole binary tree in preorder."""
    tagged = isinstance(proof, dict) and proof.get("format") == FORMAT
    require(tagged, "proof must be an object with the format {}", FORMAT)
    [scale] = _naturals([proof.get("scale")], "proof.scale")
    require(scale > 0, "proof.scale must be positive")
    entries, unwritten = [], 1
    for i, given in enumerate(column(proof.get("cases"), "proof.cases[{}]", dict)):
        require(unwritten > 0, "proof.cases[{}] belongs to no split", i)
        entries.append(_case(instance, given, f"proof.cases[{i}]"))
        unwritten += 1 if entries[-1][1] else -1
    require(unwritten == 0, "the proof ends with {} of its cases missing", unwritten)
    return scale, entries


def _case(instance: Instance, given: Any, where: str) -> Entry:
    listed = enumerate(column(given.get("steps"), where + ".steps[{}]", dict))
    steps = [_prices(instance, step, f"{where}.steps[{i}]") for i, step in listed]
    require("visit" not in given or "follow" not in given, where + " has two splits")
    split = "visit" if "visit" in given else "follow" if "follow" in given else None
    rows = _rows(instance, given[split], f"{where}.{split}") if split else {}
    require(not any(rows.values()), f"{where}.{split} must list nodes, each [vertex, stage]")
    require(split != "follow" or len(rows) == 2, where + ".follow must be two nodes")
    return steps, split, list(rows)


def _prices(instance: Instance, given: Any, where: str) -> Prices:
    [quantum] = _naturals([given.get("quantum")], where + ".quantum")
    sites = column(given.get("sites"), where + ".sites[{}]", int, str)
    require(all(x in instance.tokens for x in sites), where + ".sites has a vertex with no token")
    require(len(set(sites)) == len(sites), where + ".sites has a site twice")
    flat = _naturals(given.get("flat"), where + ".flat[{}]")
    require(len(flat) == len(sites), where + " needs one flat price for each site")
    fields = _rows(instance, given.get("fields"), where + ".fields")
    widths = set(map(len, fields.values()))
    require(len(widths) <= 1, where + ".fields must be equally long")
    require(max(widths, default=0) <= len(sites), where + ".fields has more prices than sites")
    return Prices(quantum, {instance.numbers[x]: flat[i] for i, x in enumerate(sites)}, fields)


def _rows(instance: Instance, given: Any, where: str) -> dict[int, list[int]]:
    """Each row's further numbers, by its node: vertex i of n at a stage is node i + n * stage."""
    rows: dict[int, list[int]] = {}
    for i, row in enumerate(column(given, where + "[{}]", list)):
        known = len(row) >= 2 and type(row[0]) in (int, str) and row[0] in instance.numbers
        require(known, where + "[{}] must start with a vertex and a stage", i)
        stage, *numbers = _naturals(row[1:], f"each number of {where}[{i}]")
        require(stage < 2**64, where + "[{}] has a stage of 2^64 or more", i)
        node = instance.numbers[row[0]] + len(instance.numbers) * stage
        require(node not in rows, where + "[{}] repeats a node", i)
        rows[node] = numbers
    return rows


def _naturals(given: Any, where: str) -> list[int]:
    numbers = column(given, where, int)
    inside = min(numbers, default=0) >= 0 and max(numbers, default=0) < 2**256
    require(inside, where.removesuffix("[{}]") + " must be at least 0 and below 2^256")
    return numbers
