"""From a file's entries to a graph: weights parsed and rounded, parallel edges merged."""

import re
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain

import numpy as np

from discovery.core.digraph import Ints
from discovery.errors import InputError, quoted
from discovery.exact import Number, rounded
from discovery.importing.listing import Listing, Positions, require_room
from discovery.importing.numerals import BLANKS, parse_numbers
from discovery.importing.options import Options, counted
from discovery.importing.text import TextFile
from discovery.validation import Name, nearest

_is_integer = re.compile(r"0|-?[1-9][0-9]{0,14}").fullmatch


def name_of(label: str) -> Name:
    """Labels are compared as text. One that is exactly how an integer prints becomes it."""
    return int(label) if _is_integer(label) else label


@dataclass
class Network:
    """Edge i joins `vertices[tails[i]]` and `vertices[heads[i]]`. No two edges are parallel."""

    vertices: list[str]
    tails: Ints
    heads: Ints
    weights: list[Number] | None
    directed: bool
    positions: Positions
    captions: dict[str, str]
    summary: list[str]

    def edges(self) -> list[list[Name | Number]]:
        names = np.array(list(map(name_of, self.vertices)), object)
        columns = [names[self.tails].tolist(), names[self.heads].tolist()]
        if self.weights is not None:
            columns.append(self.weights)
        return list(map(list, zip(*columns, strict=True)))


def network_of(listing: Listing, file: TextFile, options: Options) -> Network:
    require_room(len(listing.tails), "edges")
    vertices, tails, heads = _numbered(listing)
    directed = bool(listing.directed if options.directed is None else options.directed)
    edge = "arc" if directed else "edge"
    headline = (
        f"{listing.format}: {counted(len(vertices), 'vertex', 'vertices')}, "
        f"{counted(len(tails), edge)}, {'directed' if directed else 'undirected'}"
    )
    if listing.directed is None and options.directed is None:
        file.notes.append("the file states no direction; pass --directed if edges are one-way")
    weights = _weights(listing, file, options)
    if directed and listing.two_way:
        back = listing.two_way
        tails, heads = np.r_[tails, heads[back]], np.r_[heads, tails[back]]
        weights = weights and weights + [weights[i] for i in back]
        file.notes.append(f"{counted(len(back), 'two-way edge')} became two arcs each")
    if listing.directed is None and options.directed is None:
        _doubt_direction(listing, tails, heads, weights, file)

    # A negative loop stays, to be refused as the negative cycle that it is.
    loops = [i for i in np.flatnonzero(tails == heads).tolist() if not weights or weights[i] >= 0]
    proper = np.delete(np.arange(len(tails)), loops)
    low, high = (tails, heads) if directed else (np.minimum(tails, heads), np.maximum(tails, heads))
    kept = _lightest(low * len(vertices) + high, proper, weights)
    if loops:
        file.notes.append(f"dropped {counted(len(loops), 'loop')}")
    if merged := len(proper) - len(kept):
        file.notes.append(f"merged {counted(merged, f'parallel {edge}')}, keeping the lightest")
    if len(kept) < len(tails):
        file.notes.append(f"that leaves {counted(len(kept), edge)}")
        tails, heads, weights = tails[kept], heads[kept], weights and [weights[i] for i in kept]
    degrees = np.bincount(np.r_[tails, heads], minlength=len(vertices))
    if isolated := int((degrees == 0).sum()):
        file.notes.append(f"kept {counted(isolated, 'isolated vertex', 'isolated vertices')}")
    summary = [headline, *dict.fromkeys(file.notes)]
    return Network(
        vertices, tails, heads, weights, directed, listing.positions, listing.captions, summary
    )


def _numbered(listing: Listing) -> tuple[list[str], Ints, Ints]:
    labels = listing.vertices
    if labels is None:
        ends = chain.from_iterable(zip(listing.tails, listing.heads, strict=True))
        labels = list(dict.fromkeys(ends))
    if not labels:
        raise InputError("the graph has no vertices")
    number_of = dict(zip(labels, range(len(labels)), strict=True))
    if len(number_of) < len(labels):
        twice = next(label for i, label in enumerate(labels) if number_of[label] != i)
        raise InputError(f"two vertices have the id {quoted(twice)}; give each its own")
    columns = []
    for column in (listing.tails, listing.heads):
        try:
            columns.append(np.fromiter(map(number_of.__getitem__, column), np.int64, len(column)))
        except KeyError as error:
            [label] = error.args
            raise InputError(
                f"{listing.place(column.index(label))}: {quoted(label)} is not among the file's "
                f"{len(labels):,} vertices{nearest(label, labels)}"
            ) from None
    return labels, columns[0], columns[1]


def _weights(listing: Listing, file: TextFile, options: Options) -> list[Number] | None:
    texts = listing.weights
    if texts is None:
        file.notes.append("no weights: every edge weighs 1")
        return None
    file.notes.append(f"weights from {listing.weight_name}")
    spellings = set(texts)
    blanks = {text for text in spellings if len(text) < 5 and text.casefold() in BLANKS}
    filled = texts
    if blanks:
        lacking = [i for i, text in enumerate(texts) if text in blanks]
        if options.missing_weight is None:
            raise InputError(
                f"{listing.place(lacking[0])}: no weight in {listing.weight_name} "
                f"({len(lacking):,} of {len(texts):,} edges lack one); pass --missing-weight W, "
                f"or {options.flag('weight')} to take another or none"
            )
        file.notes.append(f"{counted(len(lacking), 'missing weight')} = {options.missing_weight}")
        filled = ["0" if text in blanks else text for text in texts]
    values = parse_numbers(filled, listing.place, listing.decimal_mark)
    changed = {}
    for text, value in values.items():
        # Most spellings need no rounding, which is slow.
        if isinstance(value, Decimal) and not _is_short(text, options.decimals):
            values[text] = near = rounded(value, options.decimals)
            if near != value:
                changed[text] = near
    if changed:
        count = counted(sum(map(changed.__contains__, texts)), "weight")
        file.notes.append(f"rounded {count} to {counted(options.decimals, 'decimal place')}")
        if vanished := next((text for text, near in changed.items() if near == 0), None):
            file.warn(f"weights such as {vanished} were rounded to 0; use a smaller unit")
    if options.missing_weight is not None:
        values.update(dict.fromkeys(blanks, options.missing_weight))
    weights = list(map(values.__getitem__, texts))
    if options.role == "movement" and min(values.values(), default=0) < 0:
        i = next(i for i, weight in enumerate(weights) if weight < 0)
        raise InputError(
            f"{listing.place(i)}: {weights[i]} is a negative move cost; moves cost zero or more"
        )
    return weights


def _is_short(text: str, places: int) -> bool:
    fraction = text.partition(".")[2]
    return len(fraction) <= places and fraction.isdigit() and fraction[-1] != "0"


def _lightest(pairs: Ints, among: Ints, weights: list[Number] | None) -> list[int]:
    """The lightest edge for each pair of ends, in the order of the file."""
    _, first, group = np.unique(pairs[among], return_index=True, return_inverse=True)
    best = among[first].tolist()
    if weights:
        later = np.flatnonzero(first[group] != np.arange(len(among)))
        for edge, pair in zip(among[later].tolist(), group[later].tolist(), strict=True):
            if weights[edge] < weights[best[pair]]:
                best[pair] = edge
    return list(np.sort(np.array(best, np.int64)).tolist())


def _doubt_direction(
    listing: Listing, tails: Ints, heads: Ints, weights: list[Number] | None, file: TextFile
) -> None:
    """An undirected list names every pair once, or every pair both ways with one weight."""
    order = int(max(tails.max(), heads.max())) + 1
    _, forth, back = np.intersect1d(
        tails * order + heads, heads * order + tails, return_indices=True
    )
    both = [(i, j) for i, j in zip(forth.tolist(), back.tolist(), strict=True) if i < j]
    uneven = [(i, j) for i, j in both if weights[i] != weights[j]] if weights else []
    if uneven or (both and len(forth) < len(np.unique(tails * order + heads))):
        i, j = min(uneven or both)
        file.warn(
            f"{listing.place(i)} and {listing.place(j)} join {quoted(listing.tails[i])} and "
            f"{quoted(listing.heads[i])} both ways"
            + (" with different weights" if uneven else ", but other pairs are listed one way")
            + "; read as undirected, so pass --directed or --undirected to settle it"
        )
