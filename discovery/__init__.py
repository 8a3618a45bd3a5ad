"""An exact solver for Path Discovery whose answers can be checked without trusting it.

The names below are the public interface. They load on first use, so that importing is instant.
"""

import sys

# Importing `typing` takes milliseconds, in which the command line could not yet deal with Ctrl-C.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from discovery.checking import check, load_result
    from discovery.covering import Covering, cover
    from discovery.documents.tokens import Token
    from discovery.drawing import Picture, draw
    from discovery.errors import CheckFailed, DiscoveryError, InputError, NotApplicable
    from discovery.exporting import export
    from discovery.importing.assembly import import_instance
    from discovery.importing.readers import read_graph, read_positions, read_tokens
    from discovery.instance import Instance, load
    from discovery.pipeline import Progress, solve
    from discovery.pipeline.info import info
    from discovery.reports import Report, report
    from discovery.result import Result, Status, Trip
    from discovery_checkers import Verdict

    __version__: str

__all__ = [
    "CheckFailed",
    "Covering",
    "DiscoveryError",
    "InputError",
    "Instance",
    "NotApplicable",
    "Picture",
    "Progress",
    "Report",
    "Result",
    "Status",
    "Token",
    "Trip",
    "Verdict",
    "check",
    "cover",
    "draw",
    "export",
    "import_instance",
    "info",
    "load",
    "load_result",
    "read_graph",
    "read_positions",
    "read_tokens",
    "report",
    "solve",
]

_HOMES = {
    "discovery.checking": ("check", "load_result"),
    "discovery.covering": ("Covering", "cover"),
    "discovery.documents.tokens": ("Token",),
    "discovery.drawing": ("Picture", "draw"),
    "discovery.errors": ("CheckFailed", "DiscoveryError", "InputError", "NotApplicable"),
    "discovery.exporting": ("export",),
    "discovery.importing.assembly": ("import_instance",),
    "discovery.importing.readers": ("read_graph", "read_positions", "read_tokens"),
    "discovery.instance": ("Instance", "load"),
    "discovery.reports": ("Report", "report"),
    "discovery.result": ("Result", "Status", "Trip"),
    "discovery.pipeline": ("Progress", "solve"),
    "discovery.pipeline.info": ("info",),
    "discovery_checkers": ("Verdict",),
}

# A pickle names the module in which each class stood when it was saved. These modules are gone, and
# all that released pickles seek in them is public, so this module answers in their place.
_FORMER_MODULES = ("answers", "answers.answer", "solving", "solving.info", "solving.run")
sys.modules.update({f"{__name__}.{name}": sys.modules[__name__] for name in _FORMER_MODULES})


def __getattr__(name: str) -> object:
    if name == "__version__":
        from importlib.metadata import version

        return version("path-discovery")
    from importlib import import_module

    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'discovery' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
