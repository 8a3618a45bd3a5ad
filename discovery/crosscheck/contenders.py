"""The solvers of a cross-check: ours by name, and anyone's as a function or as a command.

Each answers with a checked Result or a Claim of the least cost. Or it raises: NotApplicable,
OutOfTime, or anything else for a fault.
"""

import os
import shlex
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import decode_source
from operator import attrgetter
from pathlib import Path
from types import ModuleType
from typing import Any

from discovery import solvers
from discovery.batch.processes import end_with_descendants, ending, split_command, start_apart
from discovery.batch.worker import describe
from discovery.checking import checked
from discovery.crosscheck.alarm import OutOfTime, alarm
from discovery.crosscheck.claims import Claim, claim_in
from discovery.documents.decimals import as_number
from discovery.documents.files import read_bytes, read_unicode
from discovery.documents.json_text import parse_json
from discovery.errors import CheckFailed, InputError, NotApplicable, quoted
from discovery.instance import Instance
from discovery.pipeline.run import solve
from discovery.result import Result, checked_document

# The exit codes of a command. They are those of `discovery solve`.
_ANSWERED, _DOES_NOT_APPLY, _GAVE_UP = 0, 2, 3


class CannotStart(InputError):
    """The solver was named wrongly. This ends the cross-check; it is no disagreement."""


@dataclass(frozen=True)
class Builtin:
    """One of our solvers."""

    solver: str
    proof: bool = False
    optimize: bool = False

    @property
    def name(self) -> str:
        return f"{self.solver}+proof" if self.proof else self.solver

    def answer(self, instance: Instance, time_limit: float) -> Result:
        began = time.monotonic()
        result = solve(
            instance,
            self.solver,
            time_limit=time_limit,
            optimize=self.optimize,
            proof=self.proof,
            workers=1,
        )
        if result.interrupted:
            raise KeyboardInterrupt
        if not result.settled and time.monotonic() - began < time_limit:
            raise RuntimeError("it stopped with the question open and time left")
        return result


@dataclass(frozen=True)
class Function:
    """A user's solver that is called in Python."""

    name: str
    function: Callable[[Instance], Any] | None = None
    """If there is none, the name is MODULE:FUNCTION or FILE.py:FUNCTION."""
    source: bytes | None = None
    """The file's content, so that a worker on another machine does without the file."""

    @staticmethod
    def named(name: str) -> "Function":
        home, _, function = name.rpartition(":")
        if not home or not function:
            raise InputError(f"{quoted(name)} must be MODULE:FUNCTION or FILE.py:FUNCTION")
        return Function(name, source=read_bytes(home) if home.endswith(".py") else None)

    def answer(self, instance: Instance, time_limit: float) -> Result | Claim:
        function = self.function or _import(self.name, self.source)
        with warnings.catch_warnings(), alarm(time_limit):
            # The function may read the instance anew. Its labels are on purpose, or were warned of.
            warnings.filterwarnings("ignore", ".* look alike but are different vertices")
            answer = function(instance)
        return _understood(answer, instance)


@dataclass(frozen=True)
class Command:
    """A user's solver that is a program."""

    name: str
    words: tuple[str, ...]
    """`{}` stands for the instance file, which otherwise comes last."""

    @staticmethod
    def from_line(line: str) -> "Command":
        try:
            return Command(line, tuple(split_command(line)))
        except ValueError as error:
            raise CannotStart(f"the command {quoted(line)} cannot run: {error}") from None

    def answer(self, instance: Instance, time_limit: float) -> Result | Claim:
        # Windows cannot delete a file that some process left by the command still holds open.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            given = Path(folder, "instance.json")
            printed, said = Path(folder, "stdout"), Path(folder, "stderr")
            instance.save(given)
            code = self._run(given, printed, said, time_limit)
            last_words = said.read_text(errors="replace").strip().rpartition("\n")[2]
            if code == _DOES_NOT_APPLY:
                raise NotApplicable(last_words or "it ended with exit code 2")
            if code not in (_ANSWERED, _GAVE_UP):
                raise ChildProcessError(f"it {ending(code)}: {last_words}".removesuffix(": "))
            try:
                text = read_unicode(printed)
            except InputError as error:
                raise CheckFailed(str(error).replace(str(printed), "its output")) from None
        # The best cost so far, without its solution, says nothing about the least.
        if code == _GAVE_UP and (not text or claim_in(text, instance)):
            raise OutOfTime
        return _understood(text, instance)

    def _run(self, given: Path, printed: Path, said: Path, time_limit: float) -> int:
        words = [word.replace("{}", str(given)) for word in self.words]
        if not any("{}" in word for word in self.words):
            words.append(str(given))
        with printed.open("wb") as out, said.open("wb") as err:
            try:
                child = start_apart(words, stdin=subprocess.DEVNULL, stdout=out, stderr=err)
            except (OSError, ValueError) as error:
                raise CannotStart(f"the command {quoted(self.name)} cannot run: {error}") from None
        try:
            return child.wait(time_limit)
        except subprocess.TimeoutExpired:
            raise OutOfTime from None
        finally:
            end_with_descendants(child)


Contender = Builtin | Function | Command


def builtins(names: Iterable[str] | None, proof: bool) -> list[Contender]:
    """These solvers or else all. With `proof`, those that can prove also run a second time."""
    chosen = [solvers.find(name) for name in dict.fromkeys(names or solvers.SOLVERS)]
    provers = [Builtin(solver.name, proof=True) for solver in chosen if proof and solver.proves]
    return [*(Builtin(solver.name) for solver in chosen), *provers]


def own(solver: Callable[[Instance], Any] | str | Sequence[str | os.PathLike[str]]) -> Contender:
    """A user's function, command line, or command as a list of words."""
    if callable(solver):
        # The brackets keep it apart from a solver of ours that has the same name.
        return Function(f"{getattr(solver, '__name__', 'solver')}()", solver)
    if isinstance(solver, str):
        return Command.from_line(solver)
    words = tuple(map(str, solver))
    return Command(shlex.join(words), words)


def require_time_limit(seconds: float) -> None:
    if not 0 < as_number(seconds, "time limit") <= 10**6:
        raise InputError(f"time limit: {seconds} must be above 0 and at most 1,000,000 seconds")


@cache
def _import(name: str, source: bytes | None) -> Any:
    """The function that MODULE:FUNCTION or FILE.py:FUNCTION names. Only children call this."""
    home, _, attribute = name.rpartition(":")
    try:
        sys.path.append(os.path.abspath("." if source is None else os.path.dirname(home)))
        if source is None:
            module = import_module(home)
        else:
            module = sys.modules[f"<{home}>"] = ModuleType(f"<{home}>")
            module.__file__ = home
            exec(compile(decode_source(source), home, "exec"), vars(module))
        function = attrgetter(attribute)(module)
    except (Exception, SystemExit) as error:
        raise CannotStart(f"{quoted(name)} cannot be loaded: {describe(error)}") from None
    if not callable(function):
        raise CannotStart(f"{quoted(name)} is not a function; name one that takes an instance")
    return function


def _understood(answer: Any, instance: Instance) -> Result | Claim:
    """What a user's solver returned or printed, as a claim or as a result that has been checked."""
    if claim := claim_in(answer, instance):
        return claim
    try:
        if isinstance(answer, Result):  # it may be the result of some other instance
            answer = checked_document(answer)
        elif isinstance(answer, str):
            answer = parse_json(answer)
        result = checked(instance, answer)
    except InputError as error:
        raise CheckFailed(f"the answer is no cost and no result file: {error}") from None
    if result.objective != instance.objective:  # it may be valid, but its cost counts another thing
        raise CheckFailed(
            f"the answer is for the objective {result.objective}, not for {instance.objective}"
        )
    return result
