"""An instance of Path Discovery."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from decimal import Decimal
from operator import is_
from typing import TYPE_CHECKING, Any, NoReturn

from discovery.documents.arguments import with_arguments
from discovery.documents.collector import collector_paused
from discovery.documents.decimals import PLACES, Number
from discovery.documents.edge_tables import graph_with_lists, parse_instance, with_lists
from discovery.documents.files import FilePath, read_unicode, write_text
from discovery.documents.json_text import Document, format_json
from discovery.documents.labels import Name
from discovery.documents.limits import refuse_oversized
from discovery.documents.naming import Naming
from discovery.documents.networkx_graphs import networkx_graph
from discovery.documents.tokens import Token, token_of
from discovery.documents.validation import FORMAT, GRAPH_KEYS, Indexed, validate
from discovery.errors import InputError, quoted

if TYPE_CHECKING:
    import networkx as nx


class Instance:
    """Tokens, the graph that they move in, and the graph in which they must meet a goal.

    `problem` and `movement` are networkx graphs of any kind, which are read and never changed;
    `movement` may also be "sliding" or "jumping". `tokens` lists one vertex for each token, or maps
    vertices to counts. A `Token` in place of a vertex gives a name or a range. The `goal` says what
    must be covered, with those of `source`, `target`, `terminals` and `count` that it takes. The
    `objective` says what counts as cheap, and `avoid` where no route may end.
    Weights come from the named edge attributes (by default "weight", or 1 in a graph that has
    none), rounded to `decimals` places.

    >>> import networkx as nx
    >>> Instance(problem=nx.path_graph(3), movement="sliding", source=0, target=2, tokens=[0, 0, 1])
    <Instance: 3 vertices, 3 tokens, path from 0 to 2>
    """

    # The checker reads the document and solvers read the index, so neither relies on the other.
    _document: Document
    _indexed: Indexed
    _labels: tuple[Hashable, ...]

    def __init__(
        self,
        problem: "nx.Graph[Any]",
        movement: "nx.Graph[Any] | str",
        source: Hashable = None,
        target: Hashable = None,
        tokens: Iterable[Hashable] | Mapping[Any, int] | None = None,
        goal: str = "path",
        budget: float | Decimal | None = None,
        *,
        terminals: Iterable[Hashable] | None = None,
        count: int | None = None,
        objective: str = "total",
        avoid: Iterable[Hashable] = (),
        problem_weight: str | None = None,
        movement_weight: str | None = None,
        decimals: int = PLACES,
        name: str | None = None,
        positions: Mapping[Any, Iterable[float]] | None = None,
        coordinates: str | None = None,
        unit: str | None = None,
        credit: str | None = None,
    ) -> None:
        arguments = {
            "problem": problem,
            "movement": movement,
            "source": source,
            "target": target,
            "terminals": terminals,
            "count": count,
            "tokens": tokens,
            "goal": goal,
            "budget": budget,
            "objective": objective,
            "avoid": avoid,
            "problem_weight": problem_weight,
            "movement_weight": movement_weight,
            "decimals": decimals,
            "name": name,
            "positions": positions,
            "coordinates": coordinates,
            "unit": unit,
            "credit": credit,
        }
        document, naming = with_arguments({"format": FORMAT}, Naming({}), arguments)
        self._adopt(document, tuple(naming.names))

    def replace(self, **changes: Any) -> "Instance":
        """A new instance with some of the constructor's arguments changed, and the rest as it is.

        While one of the graphs stays, so do all the vertices.

        >>> import networkx as nx
        >>> line = Instance(nx.path_graph(3), "sliding", source=0, target=2, tokens=[0, 0, 1])
        >>> line.replace(target=1, tokens={2: 2})
        <Instance: 3 vertices, 2 tokens, path from 0 to 1>
        """
        naming = Naming(dict(zip(self._labels, self._indexed.names, strict=True)))
        document, naming = with_arguments(self._document, naming, changes)
        changed = Instance.__new__(Instance)
        changed._adopt(document, tuple(naming.names), earlier=self._indexed)
        return changed

    @classmethod
    def from_json(cls, text: str) -> "Instance":
        """The instance in the text of an instance file."""
        if not isinstance(text, str):
            raise InputError(f"from_json needs text, not {quoted(text)}; read a file with load()")
        return from_document(_parsed(text))

    @collector_paused()
    def to_json(self) -> str:
        """The text of an instance file. Labels other than strings and integers become text."""
        return format_json(document_of(self))

    def save(self, path: FilePath) -> None:
        """Write the instance file."""
        write_text(path, self.to_json())

    @property
    def vertices(self) -> tuple[Hashable, ...]:
        return self._labels

    @property
    def problem(self) -> "nx.Graph[Any]":
        """The problem graph on all the vertices. Each use builds a new one, free to be changed."""
        return self._graph("problem")

    @property
    def movement(self) -> "nx.Graph[Any] | str":
        """The movement graph, built as `problem` is, or "sliding" or "jumping"."""
        movement = self._document["movement"]
        return movement if isinstance(movement, str) else self._graph("movement")

    @property
    def source(self) -> Hashable:
        """None if the goal has no source, and so for the other keys of goals."""
        return self._label_under("source")

    @property
    def target(self) -> Hashable:
        return self._label_under("target")

    @property
    def terminals(self) -> tuple[Hashable, ...] | None:
        if "terminals" not in self._document:
            return None
        return tuple(map(labelling(self), self._document["terminals"]))

    @property
    def count(self) -> int | None:
        return self._document.get("count")

    @property
    def tokens(self) -> tuple[Hashable, ...]:
        """The vertex of each token."""
        return tuple(self._labels[v] for v in self._indexed.tokens.starts.tolist())

    @property
    def fleet(self) -> tuple[Token, ...]:
        """Each token, with its name and its range."""
        described = (token_of(entry, "tokens") for entry in self._document["tokens"])
        return tuple(
            Token(at, token.name, token.range)
            for at, token in zip(self.tokens, described, strict=True)
        )

    @property
    def avoid(self) -> tuple[Hashable, ...]:
        return tuple(self._labels[v] for v in self._indexed.problem.fleet.avoided.tolist())

    @property
    def goal(self) -> str:
        return self._indexed.problem.goal

    @property
    def objective(self) -> str:
        return self._indexed.problem.fleet.objective.name

    @property
    def unit(self) -> str | None:
        """The unit of move costs and ranges: "m", "s" or any other text."""
        return self._document.get("unit")

    @property
    def budget(self) -> Number | None:
        return self._indexed.budget

    @property
    def name(self) -> str | None:
        return self._document.get("name")

    def _label_under(self, key: str) -> Hashable:
        return self._labels[getattr(self._indexed.problem, key)] if key in self._document else None

    def _graph(self, role: str) -> "nx.Graph[Any]":
        with collector_paused():
            listed = graph_with_lists(self._document[role])
            graph: nx.Graph[Any] = networkx_graph(listed, _labels_by_name(self))
        return graph

    def _adopt(
        self,
        document: Document,
        labels: tuple[Hashable, ...] | None,
        earlier: Indexed | None = None,
        origin: FilePath | None = None,
    ) -> None:
        with collector_paused():
            indexed = validate(document, earlier, origin)
        vars(self).update(
            _document=document, _indexed=indexed, _labels=labels or tuple(indexed.names)
        )

    def _question(self) -> Document:
        """The document without its graphs, and with the defaults filled in."""
        rest = {key: value for key, value in self._document.items() if key not in GRAPH_KEYS}
        return rest | {
            "goal": self.goal,
            "objective": self.objective,
            "avoid": self.avoid,
            "budget": self.budget,
            "positions": self._indexed.positions,
        }

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError("an Instance cannot be changed; use replace() to get a new one")

    __delattr__ = __setattr__

    def __reduce__(self) -> tuple[Any, ...]:
        return from_document, (document_of(self), self._labels)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Instance)
            and self._labels == other._labels
            and self._question() == other._question()
            and self._indexed.graphs == other._indexed.graphs
        )

    def __hash__(self) -> int:
        return hash((self.source, self.target, len(self._labels)))

    def __repr__(self) -> str:
        ends = (
            "" if self.source is None else f" from {quoted(self.source)} to {quoted(self.target)}"
        )
        return (
            f"<Instance: {len(self._labels):,} vertices, {len(self._document['tokens']):,} tokens, "
            f"{'shortest path' if self.goal == 'shortest' else self.goal}{ends}>"
        )


def load(path: FilePath) -> Instance:
    """Read an instance file."""
    return instance_in(read_unicode(path), path)


def instance_in(text: str, path: FilePath) -> Instance:
    """As `load`, for the text of the file."""
    try:
        document = _parsed(text)
        del text  # to make room for the arrays
        return from_document(document, origin=path)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def from_document(
    document: Any, labels: tuple[Hashable, ...] | None = None, *, origin: FilePath | None = None
) -> Instance:
    """An instance that takes over a parsed document, which the caller must no longer change.

    `labels` stand for the document's vertices, in order. Warnings name the file `origin`.
    """
    instance = Instance.__new__(Instance)
    instance._adopt(document, labels, origin=origin)
    return instance


def document_of(instance: Instance) -> Document:
    """The instance file, parsed. It must not be changed.

    For a large file this builds the lists of edges. `Indexed.document` has all else at no cost.
    """
    return with_lists(instance._document)


def indexed_of(instance: Instance) -> Indexed:
    """The instance as integer arrays, which is what solvers read."""
    return instance._indexed


def labelling(instance: Instance) -> Callable[[Name], Hashable]:
    """What gives the user's own label for a vertex of the document."""
    if all(map(is_, instance._indexed.names, instance._labels)):
        return lambda name: name  # as in any file, where a table of millions would take seconds
    return _labels_by_name(instance).__getitem__


def _labels_by_name(instance: Instance) -> dict[Name, Hashable]:
    return dict(zip(instance._indexed.names, instance._labels, strict=True))


def _parsed(text: str) -> Any:
    refuse_oversized(text)
    return parse_instance(text.removeprefix("\ufeff"))
