"""GraphML, streamed through expat: networkx's reader needs gigabytes for a million edges."""

from typing import NoReturn
from xml.parsers import expat

from discovery.errors import InputError, quoted
from discovery.importing.attributes import Attributed
from discovery.importing.listing import Listing
from discovery.importing.options import Options
from discovery.importing.text import MIB, TextFile


def read(file: TextFile, options: Options) -> Listing:
    reader = _Reader(options)
    text = file.text.lstrip()
    reader.lines_above = file.text.count("\n", 0, len(file.text) - len(text))
    try:
        for start in range(0, len(text), MIB):
            reader.parser.Parse(text[start : start + MIB], False)
        reader.parser.Parse("", True)
    except expat.ExpatError as error:
        raise InputError(
            f"line {error.lineno + reader.lines_above}, column {error.offset + 1}: not valid XML: "
            f"{expat.ErrorString(error.code)}; export the file again"
        ) from None
    reader.fill_in_defaults()
    lines = reader.edge_lines
    return reader.graph.listing("GraphML", lambda edge: f"line {lines[edge]}", file)


class _Reader:
    def __init__(self, options: Options) -> None:
        self.graph = Attributed(options)
        self.edge_lines: list[int] = []
        self.lines_above = 0
        self._names: dict[str, str] = {}
        self._key: dict[str, str] = {}
        self._defaults: list[tuple[dict[str, str], dict[int, str]]] = []
        self._crs: dict[int, str] = {}
        self._inside: list[tuple[str, int]] = []
        """The open graphs, nodes and edges, with their numbers."""
        self._graphs = 0
        self._slot: tuple[dict[int, str], int] | None = None
        self._pieces: list[str] = []
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start_root
        self.parser.EndElementHandler = self._end
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.parser.SkippedEntityHandler = self._unknown_entity
        self._prefix = ""

    def fill_in_defaults(self) -> None:
        graph = self.graph
        graph.crs = self._crs.get(0, "")
        for key, default in self._defaults:
            name, scope = self._names[key["id"]], key.get("for", "all")
            if scope in ("edge", "all") and graph.matters_on_edge(name):
                every = dict.fromkeys(range(len(graph.tails)), default[0])
                graph.edge_values[name] = every | graph.edge_values[name]
            if scope in ("node", "all") and graph.matters_on_vertex(name):
                every = dict.fromkeys(range(len(graph.vertices)), default[0])
                graph.vertex_values[name] = every | graph.vertex_values[name]

    def _fail(self, cause: str) -> NoReturn:
        raise InputError(f"line {self.parser.CurrentLineNumber + self.lines_above}: {cause}")

    def _doctype(self, name: str, system: str | None, public: str | None, subset: bool) -> None:
        if subset:
            self._fail(
                "the DOCTYPE declares entities, which could expand past any limit; "
                "remove it and write their text in place"
            )

    def _unknown_entity(self, name: str, is_parameter: bool) -> None:
        self._fail(f"the entity {quoted(name)} is unknown; write its text in place")

    def _start_root(self, tag: str, attributes: dict[str, str]) -> None:
        if tag.rpartition(":")[2] != "graphml":
            self._fail(f"this XML holds {quoted(tag)}, not GraphML; export the graph as GraphML")
        self._prefix = tag.removesuffix("graphml")
        self.parser.StartElementHandler = self._start

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        graph = self.graph
        if self._prefix:
            tag = tag.removeprefix(self._prefix)
        try:
            if tag == "data":
                key = attributes["key"]
                self._start_data(self._names.get(key, key))
            elif tag == "edge":
                edge = len(graph.tails)
                graph.tails.append(attributes["source"])
                graph.heads.append(attributes["target"])
                self.edge_lines.append(self.parser.CurrentLineNumber + self.lines_above)
                self._inside.append((tag, edge))
                said = attributes.get("directed")
                if said and (said.lower() in ("true", "1")) != graph.directed:
                    graph.contrary.append(edge)
            elif tag == "node":
                self._inside.append((tag, len(graph.vertices)))
                graph.vertices.append(attributes["id"])
            else:
                self._start_rare(tag, attributes)
        except KeyError as error:
            self._fail(f"<{tag}> lacks the attribute {error}; add it")

    def _start_data(self, name: str) -> None:
        graph = self.graph
        kind, number = self._inside[-1] if self._inside else ("graph", 0)
        if kind == "edge" and graph.matters_on_edge(name):
            self._capture(graph.edge_values[name], number)
        elif kind == "node" and graph.matters_on_vertex(name):
            self._capture(graph.vertex_values[name], number)
        elif kind == "graph" and name == "crs":
            self._capture(self._crs, 0)

    def _start_rare(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "key":
            self._key = attributes
            self._names[attributes["id"]] = attributes.get("attr.name", attributes["id"])
        elif tag == "default" and self._key:
            self._defaults.append((self._key, {}))
            self._capture(self._defaults[-1][1], 0)
        elif tag == "graph":
            if not self._inside:
                self._graphs += 1
                self.graph.directed = attributes.get("edgedefault", "").lower() == "directed"
            if self._graphs > 1:
                self._fail("a second graph starts here; keep one graph in a file")
            self._inside.append((tag, 0))
        elif tag == "hyperedge":
            self._fail("hyperedges cannot be imported; replace them by edges")
        elif tag == "y:Geometry" and self._inside and self._inside[-1][0] == "node":
            for axis in "xy":  # yEd
                self.graph.vertex_values[axis][self._inside[-1][1]] = attributes.get(axis, "")

    def _capture(self, values: dict[int, str], number: int) -> None:
        self._slot, self._pieces = (values, number), []
        self.parser.CharacterDataHandler = self._pieces.append

    def _end(self, tag: str) -> None:
        if self._slot:
            values, number = self._slot
            values[number] = "".join(self._pieces).strip()
            self._slot = self.parser.CharacterDataHandler = None
        if self._inside and tag == self._prefix + self._inside[-1][0]:
            self._inside.pop()
