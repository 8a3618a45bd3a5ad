"""GML. Vertices are the ids, as public files repeat labels, which networkx's reader refuses."""

import html
import re

from discovery.errors import InputError, quoted
from discovery.importing.attributes import Attributed
from discovery.importing.listing import Listing
from discovery.importing.options import Options
from discovery.importing.text import TextFile

_ENTRY = re.compile(r'\s*+(?:(\w++)\s*+(\[|"[^"]*+"|[^\s\[\]"]++)|(\])|#.*+|(\S))')


def read(file: TextFile, options: Options) -> Listing:
    graph = Attributed(options)
    starts: list[int] = []
    inside: list[str] = []
    entries: dict[str, str] = {}
    graphs = start = 0
    for match in _ENTRY.finditer(file.text.rstrip()):
        key, value, closing, stray = match.groups()
        if value == "[":
            inside.append(key.lower())
            if len(inside) == 2:
                entries, start = {}, match.end()
            elif inside == ["graph"] and (graphs := graphs + 1) > 1:
                raise InputError(f"{file.line_at(match.end())}: a second graph; keep one in a file")
        elif key:
            if value[0] == '"':
                value = re.sub(
                    r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), value[1:-1]
                )
            if len(inside) == 2 or (inside[2:] == ["graphics"] and key in ("x", "y")):
                if key in entries and key == "pos":  # networkx writes a list as a repeated key
                    value = f"{entries[key]} {value}"
                entries[key] = value
            elif inside == ["graph"] and key.lower() == "directed":
                graph.directed = value.lower() in ("1", "true")
            elif inside == ["graph"] and key == "crs":
                graph.crs = value
        elif closing and inside:
            kind = inside.pop()
            if len(inside) == 1 and inside[0] == "graph":
                try:
                    _add(graph, kind, entries)
                except KeyError as error:
                    raise InputError(
                        f"{file.line_at(start)}: this {kind} lacks {error}; add it"
                    ) from None
                if kind == "edge":
                    starts.append(start)
        elif closing or stray:
            raise InputError(
                f"{file.line_at(match.end() - 1)}: not valid GML at {quoted(closing or stray)}; "
                "every key needs a value, and every bracket and quotation mark its partner"
            )
    if inside:
        raise InputError(
            f"the file ends inside `{inside[-1]} [`; it is cut short, so fetch it again"
        )
    whole = TextFile(file.path, file.text)
    return graph.listing("GML", lambda edge: whole.line_at(starts[edge]), file)


def _add(graph: Attributed, kind: str, entries: dict[str, str]) -> None:
    if kind == "edge":
        edge = len(graph.tails)
        graph.tails.append(entries.pop("source"))
        graph.heads.append(entries.pop("target"))
        for name, value in entries.items():
            if graph.matters_on_edge(name):
                graph.edge_values[name][edge] = value
    elif kind == "node":
        vertex = len(graph.vertices)
        graph.vertices.append(entries.pop("id"))
        for name, value in entries.items():
            if graph.matters_on_vertex(name):
                graph.vertex_values[name][vertex] = value
