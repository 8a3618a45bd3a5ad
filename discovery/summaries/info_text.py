"""What `info` found out about an instance, for people to read."""

import numpy as np

from discovery.documents.json_text import Document
from discovery.documents.labels import printable
from discovery.goals import GOALS
from discovery.summaries.headline import measure
from discovery.summaries.wording import counted, exactly, listed, unit_of_cost


def describe(info: Document) -> str:
    sections = {
        "Rules": _rules(info),
        "Size": _size(info["size"], info["movement"]),
        "Parameters": _parameters(info["parameters"]) if info["parameters"] else {},
        "Solvers": {solver["name"]: _outlook(solver) for solver in info["solvers"]},
    }
    width = max(len(key) for section in sections.values() for key in section)
    lines = [printable(_title(info))]
    for heading, section in sections.items():
        if section:
            lines += ["", heading]
            lines += [f"  {key:{width}}  {text}" for key, text in section.items()]
    return "\n".join(lines)


def _title(info: Document) -> str:
    terminals = info["terminals"]
    title = GOALS[info["goal"]].task.format(
        source=info["source"],
        target=info["target"],
        terminals="all vertices" if terminals is None else listed(terminals),
        count=info["count"] or info["size"]["tokens"],
    )
    if info["name"]:
        title = f"{info['name']}: {title}"
    if info["budget"] is not None:
        unit = unit_of_cost(info["objective"], info["unit"])
        title += f" within a budget of {exactly(info['budget'], unit)}"
    return title


def _rules(info: Document) -> dict[str, str]:
    """What counts as cheap and what tokens may do, unless all of it is as by default."""
    rules = {}
    if info["unit"]:
        rules["unit of move costs"] = printable(info["unit"])
    if ranges := info["ranges"]:
        span = exactly(ranges["most"], info["unit"])
        if ranges["least"] != ranges["most"]:
            span = f"{ranges['least']} to {span}"
        tokens = counted(info["size"]["tokens"], "token")
        rules["ranges"] = f"{span}, for {ranges['tokens']:,} of {tokens}"
    if info["avoid"]:
        rules["avoided vertices"] = listed(info["avoid"])
    if not rules and info["objective"] == "total":
        return {}
    return {"objective": f"{info['objective']}: {measure(info['objective'])}"} | rules


def _size(size: Document, movement: str) -> dict[str, str]:
    lines = {
        "vertices": f"{size['vertices']:,}",
        "problem graph": f"{size['problem_arcs']:,} arcs",
        "movement": f"{size['movement_arcs']:,} arcs" if movement == "graph" else movement,
        "tokens": f"{size['tokens']:,} on {size['sites']:,} of the vertices",
    }
    usable = f"{size['usable_vertices']:,} vertices"
    if size["usable_arcs"] is None:
        return lines | {"usable": usable}
    return lines | {"usable for a path": f"{usable}, {size['usable_arcs']:,} arcs"}


def _parameters(parameters: Document) -> dict[str, str]:
    fewest, width = parameters["fewest_path_vertices"], parameters["treewidth_bound"]
    return {
        "fewest path vertices": "no path" if fewest is None else f"{fewest:,}",
        "path vertices needed": f"at most {parameters['path_vertices_bound']:,}",
        "feedback edges": f"{parameters['feedback_edges']:,}",
        "treewidth": "no small bound found" if width is None else f"at most {width}",
    }


def _outlook(solver: Document) -> str:
    if not solver["applies"]:
        return f"no: {solver['reason']}"
    if solver["seconds"] is None:
        return "applies; time not predictable"
    return f"applies; up to about {np.format_float_positional(solver['seconds'], trim='-')} s"
