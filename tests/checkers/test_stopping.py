"""A check can be broken off through its callback."""

from itertools import count
from pathlib import Path

import pytest

from discovery_checkers import DocumentError, check, read
from discovery_checkers.instance import Instance

RESULTS = sorted((Path(__file__).parent / "saved").glob("*.result.json"))


def raising(error, at):
    calls = count()

    def checkpoint():
        if next(calls) == at:
            raise error

    return checkpoint


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: path.name)
@pytest.mark.parametrize("error", [TimeoutError(), DocumentError(), KeyboardInterrupt()], ids=repr)
def test_what_the_callback_raises_reaches_the_caller_and_leaves_the_instance_whole(path, error):
    document, result = read(str(path).replace(".result", "")), read(path)
    calls = []
    verdict = check(Instance(document), result, checkpoint=lambda: calls.append(None))
    assert verdict.ok
    for at in (0, 1, len(calls) // 2, len(calls) - 1):
        instance = Instance(document)
        with pytest.raises(type(error)) as caught:
            check(instance, result, checkpoint=raising(error, at))
        assert caught.value is error
        assert check(instance, result) == verdict
