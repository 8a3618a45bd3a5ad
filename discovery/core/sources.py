"""The source files that a module's code depends on."""

import ast
import re
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

_DEFINITION = re.compile(rb"^(?:def \w+\(|class \w+[(:]|@\w)", re.MULTILINE)


def source_files(module: str, file: Path) -> list[Path]:
    """The module's file, and all those of its top package that it imports, directly or not."""
    top = module.partition(".")[0]
    root = file.parents[module.count(".")]
    files = {module: file}
    unread = [module]
    while unread:
        name = unread.pop()
        for imported in _imports(name, files[name]):
            if imported in files or imported.partition(".")[0] != top:
                continue
            place = root.joinpath(*imported.split("."))
            for candidate in (place / "__init__.py", place.with_suffix(".py")):
                if candidate.is_file():
                    files[imported] = candidate
                    unread.append(imported)
                    break
    return sorted(files.values())


@cache
def _imports(module: str, file: Path) -> list[str]:
    """What a file imports above its first definition, which is where the linter wants imports.

    In `from a import b`, b may be a module too. `intrinsic("a")` has numba import a.
    """
    package = module if file.name == "__init__.py" else module.rpartition(".")[0]
    head = _DEFINITION.split(file.read_bytes(), maxsplit=1)[0]
    names: list[str] = []
    for node in ast.walk(ast.parse(head)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            names += [origin, *(f"{origin}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Call) and ast.unparse(node.func) == "intrinsic":
            names += map(ast.literal_eval, node.args)
    return names
