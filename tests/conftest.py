"""What is checked after every test."""

import sys

import pytest

_checked = {}
"""For each kernel, how many of its signatures earlier tests have answered for."""


@pytest.fixture(autouse=True)
def kernels_are_called_as_annotated():
    """Or else a run would compile one even after `discovery compile`."""
    yield
    for kernel in getattr(sys.modules.get("discovery.core.kernels"), "KERNELS", ()):
        signatures = list(getattr(kernel.dispatcher, "overloads", ()))
        new, _checked[kernel] = signatures[_checked.get(kernel, 0) :], len(signatures)
        if new and kernel.function.__module__.startswith("discovery."):
            from discovery.core.precompiling import signature

            annotated = signature(kernel.function)
            for called in new:
                assert called == annotated, f"{kernel.function.__name__} got other types"
