"""An instance's tokens: where each starts, and how far it may go."""

from collections import Counter
from functools import cached_property
from math import inf
from typing import NamedTuple

from .amounts import Bound, millionths
from .documents import DocumentError, Object, Vertex, as_list, check_keys
from .graph import Vertices
from .limits import check_number


class Site(NamedTuple):
    """The tokens that start on one vertex and have one range. Any can stand in for another."""

    at: Vertex
    range: Bound = inf


class Tokens:
    """The list `tokens`, in which each entry is a vertex or an object."""

    def __init__(self, given: object, vertices: Vertices) -> None:
        self._ranges: dict[int, int] = {}
        self.any_is_an_object = False
        starts: list[object] = []
        for i, token in enumerate(as_list(given, "tokens")):
            if isinstance(token, dict):
                self.any_is_an_object = True
                starts.append(self._read_object(token, i, vertices))
            else:
                starts.append(token)
        self._starts = vertices.each(starts, "tokens[{}]")
        self.any_has_a_range = bool(self._ranges)
        self.standing = Counter(self._starts)
        """The number of tokens that start on each vertex."""

    def __len__(self) -> int:
        return len(self._starts)

    def site(self, index: int) -> Site:
        return Site(self._starts[index], self._ranges.get(index, inf))

    @cached_property
    def sites(self) -> Counter[Site]:
        """The number of tokens in each site."""
        return Counter(map(self.site, range(len(self))))

    @cached_property
    def site_numbers(self) -> list[int]:
        """For each token, the place of its site in `sites`."""
        numbers = {site: number for number, site in enumerate(self.sites)}
        return [numbers[self.site(index)] for index in range(len(self))]

    def _read_object(self, token: Object, index: int, vertices: Vertices) -> Vertex:
        """Note the token's range, and return its vertex."""
        where = f"tokens[{index}]"
        check_keys(token, where, needed=("at",), optional=("name", "range"))
        if not isinstance(token.get("name", ""), str):
            raise DocumentError(f"{where}.name must be text")
        if "range" in token:
            check_number(token["range"], f"{where}.range")
            self._ranges[index] = millionths(token["range"], f"{where}.range")
            if self._ranges[index] < 0:
                raise DocumentError(f"{where}.range must be at least 0")
        return vertices.one(token["at"], f"{where}.at")
