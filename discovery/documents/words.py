"""Cutting the JSON text of a list of edges into words, and finding the words that are equal.

A *word* is the text of one string or number, in UTF-8. Nothing here says what a word means, or
whether it is valid: that is left to the JSON parser. Each array `text` ends in a zero byte, at
which every loop stops.
"""

import numpy as np
from numpy.typing import NDArray

from discovery.core.kernels import Matrix, ReadOnly, inner, kernel

Bytes = ReadOnly[NDArray[np.uint8]]
Indices = NDArray[np.int32]

_OPEN, _CLOSE, _COMMA, _QUOTE, _BACKSLASH = b'[],"\\'
_WHITE_SPACE = tuple(b" \n\t\r")
_IN_NUMBERS = np.isin(np.arange(256), list(b"0123456789+-.eE"))


@kernel
def cut_edges(text: Bytes, at: int, starts: Matrix[Indices]) -> tuple[int, int]:
    """Read a list of lists of two or three words. `at` is just behind its opening bracket.

    `starts` is (3, enough), and gets where each word starts. A missing third word is an empty one.
    Returns the number of edges and where the list ends, or (0, 0) for any other text.
    """
    for edge in range(starts.shape[1]):
        at = _skip_space(text, at)
        for column in range(3):
            if text[at] == (_OPEN if column == 0 else _COMMA):
                at = _skip_space(text, at + 1)
                end = _end_of_word(text, at)
                if end == at:
                    return 0, 0
            elif column == 2:
                end = at
            else:
                return 0, 0
            starts[column, edge] = at
            at = _skip_space(text, end)
        if text[at] != _CLOSE:
            return 0, 0
        at = _skip_space(text, at + 1)
        if text[at] == _CLOSE:
            return edge + 1, at + 1
        if text[at] != _COMMA:
            return 0, 0
        at += 1
    return 0, 0


@kernel
def number_words(text: Bytes, starts: Indices) -> tuple[Indices, Indices]:
    """Number the different words in order of appearance.

    Returns the number of the word at each start, and for each number its first start.
    """
    numbers, firsts = np.empty_like(starts), np.empty_like(starts)
    # A hash table of the numbers: each slot has its latest, and each number the one before it.
    latest, before = np.full(len(starts) // 2 | 1, -1, np.int32), np.empty_like(starts)
    count = 0
    for i, start in enumerate(starts):
        end = _end_of_word(text, start)
        slot = _hash(text, start, end) % len(latest)
        number = latest[slot]
        while number >= 0 and not _is_word_at(text, start, end, firsts[number]):
            number = before[number]
        if number < 0:
            number = count
            count += 1
            firsts[number] = start
            before[number] = latest[slot]
            latest[slot] = number
        numbers[i] = number
    return numbers, firsts[:count].copy()


@kernel
def list_words(text: Bytes, starts: Indices) -> Bytes:
    """The text of a JSON list of these words, of which there is at least one. An empty one is 1."""
    size = 1
    for start in starts:
        size += max(_end_of_word(text, start) - start, 1) + 1
    listed = np.full(size, _COMMA, np.uint8)
    at = 1
    for start in starts:
        length = _end_of_word(text, start) - start
        listed[at] = ord("1")
        for i in range(length):
            listed[at + i] = text[start + i]
        at += max(length, 1) + 1
    listed[0], listed[-1] = _OPEN, _CLOSE
    return listed


@inner
def _skip_space(text: Bytes, at: int) -> int:
    while text[at] in _WHITE_SPACE:
        at += 1
    return at


@inner
def _end_of_word(text: Bytes, start: int) -> int:
    """It is `start` itself if no word starts there."""
    at = start
    if text[start] != _QUOTE:
        while _IN_NUMBERS[text[at]]:
            at += 1
        return at
    at += 1
    while text[at] != _QUOTE:
        if text[at] == _BACKSLASH:
            at += 1
        if text[at] == 0:
            return start
        at += 1
    return at + 1


@inner
def _hash(text: Bytes, start: int, end: int) -> int:
    """Labels that count up get values that do, which keeps the table in the processor's cache."""
    value = 0
    for at in range(start, end):
        value = (131 * value + int(text[at])) & (2**48 - 1)
    return value


@inner
def _is_word_at(text: Bytes, start: int, end: int, other: int) -> bool:
    """Whether the word from `start` to `end` is also the one that starts at `other`."""
    if _end_of_word(text, other) - other != end - start:
        return False
    for i in range(end - start):  # noqa: SIM110 (numba has no generator expressions)
        if text[start + i] != text[other + i]:
            return False
    return True
