"""Taking tokens away, adding and moving them, and setting their ranges."""

from contextlib import suppress
from dataclasses import replace

from discovery.cli.editing.places import Places
from discovery.documents.decimals import Number, parse_number
from discovery.documents.labels import nearest
from discovery.documents.tokens import Token
from discovery.errors import InputError, quoted
from discovery.importing.degrees import looks_like_spot
from discovery.importing.ranges import read_ranges
from discovery.importing.text import composed
from discovery.instance import Instance
from discovery.summaries.wording import called, counted, exactly

_MOST_LISTED = 5


class Roster:
    """The tokens while they are edited. Each method makes one change, and returns it in words.

    Tokens keep their numbers throughout, so that "#3" is the same one in every flag.
    """

    def __init__(self, instance: Instance, places: Places) -> None:
        self.tokens = dict(enumerate(instance.fleet))
        self._next = len(self.tokens)
        self._unit = instance.unit
        self._places = places

    def remove(self, text: str) -> str:
        number = self._find(text, "--without")
        change = f"removed {self._described(number)}"
        del self.tokens[number]
        return change

    def move(self, text: str) -> str:
        who, is_split, place = text.rpartition("=")
        if not is_split:
            raise InputError(f"--move: {quoted(text)} must be TOKEN=PLACE")
        number = self._find(who.strip(), "--move")
        at = self._places.find(place.strip(), "--move", is_start=True)
        change = f"{self._described(number)} now starts at {at}"
        self.tokens[number] = replace(self.tokens[number], at=at)
        return change

    def add(self, text: str) -> str:
        name, place = "", text
        if not self._places.is_label(text):
            name, _, place = (part.strip() for part in text.rpartition("="))
        if name and self._named(name):
            raise InputError(f"--add: there is a token {quoted(name)} already; use --move")
        number = self._next
        self._next += 1
        self.tokens[number] = Token(self._places.find(place, "--add", is_start=True), name or None)
        return f"added {self._described(number)}"

    def set_range(self, text: str) -> str:
        who, is_split, amount = text.rpartition("=")
        reach = self._range_in(amount.strip())
        if is_split:
            numbers = [self._find(who.strip(), "--range")]
            whose = self._described(numbers[0])
        else:
            numbers = list(self.tokens)
            whose = f"every token ({len(numbers):,})"
        for number in numbers:
            self.tokens[number] = replace(self.tokens[number], range=reach)
        return f"range of {whose}: {'none' if reach is None else exactly(reach, self._unit)}"

    def _range_in(self, text: str) -> Number | None:
        if text == "none":
            return None
        try:
            reach = parse_number(text, "--range")
        except InputError as error:
            with suppress(InputError):
                [converted] = read_ranges([text], [""], self._unit, lambda _: "--range", None)
                if converted is not None:
                    return converted
            unit = f" in {quoted(self._unit)}" if self._unit else ""
            raise InputError(f"{error}; give a plain number{unit}, or none") from None
        if reach < 0:
            raise InputError(f"--range: {reach} is negative; 0 keeps a token where it is")
        return reach

    def _find(self, text: str, flag: str) -> int:
        """The token with this name, or else on this vertex, or else with this number."""
        numbers = self._named(text) or self._standing_on(text, flag) or self._numbered(text)
        if not numbers:
            raise InputError(f"{flag}: {self._why_absent(text)}")
        if len({self.tokens[number] for number in numbers}) > 1:
            choices = [self._spelt_out(number) for number in numbers[:_MOST_LISTED]]
            if len(numbers) > _MOST_LISTED:
                choices.append("...")
            raise InputError(
                f"{flag}: {quoted(text)} fits {counted(len(numbers), 'token')}: "
                f"{'; '.join(choices)}; give one by its name, or by its number "
                f'as in "#{numbers[0] + 1}"'
            )
        return numbers[-1]

    def _named(self, text: str) -> list[int]:
        name = composed(text)
        return [
            i for i, token in self.tokens.items() if token.name and composed(token.name) == name
        ]

    def _standing_on(self, text: str, flag: str) -> list[int]:
        vertices = self._places.exactly_at(text, flag)
        return [i for i, token in self.tokens.items() if token.at in vertices]

    def _numbered(self, text: str) -> list[int]:
        return [i for i in self.tokens if called(i, None) == text]

    def _why_absent(self, text: str) -> str:
        if self._places.is_label(text) or looks_like_spot(text):
            return f"no token has the name {quoted(text)}, and none is left at that place"
        known = [token.name or token.at for token in self.tokens.values()]
        return f"{quoted(text)} is neither a token's name nor its vertex{nearest(text, known)}"

    def _described(self, number: int) -> str:
        token = self.tokens[number]
        return f"{token.name or 'a token'} at {token.at}"

    def _spelt_out(self, number: int) -> str:
        token = self.tokens[number]
        name = "" if token.name is None else f" {quoted(token.name)}"
        reach = "" if token.range is None else f" with range {token.range}"
        return f"#{number + 1}{name} at {quoted(token.at)}{reach}"
