"""Libraries that only some users install."""

from importlib import import_module
from types import ModuleType

from discovery.errors import InputError


def require_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import a module that comes with an extra, or say how to install it.

    `purpose` begins the message, as in "writing orders.xlsx". The project is on no index, so
    installing it by its name could fetch a stranger's package.
    """
    try:
        return import_module(module)
    except ImportError as error:
        library = module.partition(".")[0]
        is_absent = isinstance(error, ModuleNotFoundError) and error.name in (library, module)
        trouble = "is not installed" if is_absent else f"does not load ({error})"
        raise InputError(
            f"{purpose} needs {library}, which {trouble}; "
            f'in your clone of the project, run: pip install ".[{extra}]"'
        ) from None
