"""The record, in a batch's folder, of which result answers which instance under which options.

An entry is committed before its result file is put in place, and holds that file's digest. So
wherever a run is killed, a result file that is there is known to be done, and no other counts.

The journal also remembers, by their digests, which instance each result file was ever written for.
So a later run can build on a file wherever it is found: in place, or set aside.
"""

import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from discovery.batch.inputs import RESULT_SUFFIX
from discovery.batch.old_results import OldResults
from discovery.batch.task import FAILURES, Earlier, Options, Outcome, Row, digest
from discovery.documents.files import replacing
from discovery.errors import InputError

_FILE = ".batch.sqlite"
_LONGEST_STEM = 200
"""In bytes. File systems allow a name 255, and the endings need some."""


class Entry(NamedTuple):
    """What is known of one instance. It is stored by position, so a new field goes last."""

    instance: str
    """The path as the user gave it."""
    result: str
    """The name in the folder that is kept for its result."""
    row: Row = Row()
    options: Options = Options()
    instance_digest: str = ""
    result_digest: str = ""


def _content_of(outcome: Outcome) -> bytes:
    """Empty if it has no result."""
    return (outcome.result_text or "").encode(errors="backslashreplace")


def _digest_of(file: Path) -> str:
    """Empty if the file cannot be read."""
    try:
        return digest(file.read_bytes())
    except OSError:
        return ""


def key_of(file: Path, folder: Path) -> str:
    """An instance's path from the batch's folder, which stays the same if both are moved."""
    real = os.path.realpath(file)
    try:
        return os.path.relpath(real, os.path.realpath(folder))
    except ValueError:  # on Windows, no relative path leads to another drive
        return real


class Journal:
    def __init__(self, folder: Path, database: sqlite3.Connection) -> None:
        self._folder, self._database = folder, database
        self.entries: dict[str, Entry] = {}
        """By `key_of` the instance."""
        for (text,) in database.execute("SELECT entry FROM entries ORDER BY rowid"):
            key, instance, result, row, options, *digests = json.loads(text)
            self.entries[key] = Entry(instance, result, Row(*row), Options(*options), *digests)
        self._old_results = OldResults(folder)
        with database:  # the journal of an earlier release has only its entries
            for entry in self.entries.values():
                self._note_origin(entry.result_digest, entry.instance_digest, entry.row)

    def enrol(self, files: list[Path]) -> list[str]:
        """The files' keys. A new file gets a result name that is free, even ignoring case."""
        names = [*os.listdir(self._folder), *(entry.result for entry in self.entries.values())]
        taken = set(map(str.casefold, names))
        keys = [key_of(file, self._folder) for file in files]
        last_number: dict[str, int] = {}  # spares many files of one name from counting up anew
        with self._database:
            for key, file in zip(keys, files, strict=True):
                if key in self.entries:
                    continue
                stem = os.fsencode(file.stem)[:_LONGEST_STEM].decode(errors="ignore")
                name = stem + RESULT_SUFFIX
                while name.casefold() in taken:
                    last_number[stem] = last_number.get(stem, 1) + 1
                    name = f"{stem}-{last_number[stem]}{RESULT_SUFFIX}"
                taken.add(name.casefold())
                self._put(key, Entry(str(file), name))
        return keys

    def is_done(self, key: str, content: bytes, options: Options) -> bool:
        """Whether the result in the folder answers this very instance, under these options."""
        entry = self.entries[key]
        if entry.row.settled:  # more or less time would not have changed it
            options = options._replace(time_limit=entry.options.time_limit)
        same = (entry.instance_digest, entry.options) == (digest(content), options)
        return same and entry.row.status not in FAILURES and self.has_result(key)

    def has_result(self, key: str) -> bool:
        entry = self.entries[key]
        in_place = _digest_of(self._folder / entry.result)
        return bool(in_place) and in_place == entry.result_digest

    def earlier(self, key: str, instance_digest: str) -> tuple[Earlier, ...]:
        """The unaltered result files for this very instance, and the one in place for any."""
        in_place = self._folder / self.entries[key].result
        found = []
        for path in in_place, *self._old_results.of(in_place):
            with suppress(OSError):
                content = path.read_bytes()
                rows = self._origins(digest(content))
                if instance_digest in rows:
                    objective = rows[instance_digest].objective
                    found.append(Earlier(content, objective, True, path == in_place))
                elif rows and path == in_place:
                    found.append(Earlier(content, "", False, True))
        return tuple(found)

    def record(
        self, key: str, outcome: Outcome, instance_digest: str, options: Options
    ) -> list[str]:
        """Note what became of an instance, put its result file in place, and say what is beside it.

        The file that is there may have taken hours. Unless the new one supersedes it, it is set
        aside. After a failure it stays if it answers this instance.
        """
        instance, name, *_ = self.entries[key]
        path = self._folder / name
        in_place = _digest_of(path)
        row, content = outcome.row, _content_of(outcome)
        result_digest = digest(content) if content else ""
        if not content and (kept := self._origins(in_place).get(instance_digest)):
            message = f"{row.message}; the earlier result is kept"
            row = kept._replace(status=row.status, settled=False, seconds=None, message=message)
            result_digest = in_place
        with self._database:
            self._put(key, Entry(instance, name, row, options, instance_digest, result_digest))
            self._note_origin(result_digest, instance_digest, row)
            if outcome.spare:
                spare = _content_of(outcome.spare)
                self._note_origin(digest(spare), instance_digest, outcome.spare.row)
        notices = []
        if outcome.spare:
            notices.append(
                "the earlier result has a higher bound or a proof that this run's lacks, "
                f"so this run's is kept as {self._old_results.keep(path, spare)}"
            )
        accounted_for = {result_digest, *outcome.superseded} - {""}
        if path.is_file() and in_place not in accounted_for:
            notices.append(f"the earlier result is kept as {self._old_results.set_aside(path)}")
        if content and in_place != result_digest:
            with replacing(path) as draft:
                draft.write_bytes(content)
        return notices

    def _origins(self, result_digest: str) -> dict[str, Row]:
        """The digests of the instances for which this result was written, each with its row."""
        query = "SELECT instance, row FROM origins WHERE result = ?"
        found = self._database.execute(query, (result_digest,))
        return {instance: Row(*json.loads(row)) for instance, row in found}

    def _note_origin(self, result_digest: str, instance_digest: str, row: Row) -> None:
        if result_digest:
            origin = result_digest, instance_digest, json.dumps(row)
            self._database.execute("INSERT OR IGNORE INTO origins VALUES (?, ?, ?)", origin)

    def _put(self, key: str, entry: Entry) -> None:
        self._database.execute(
            "REPLACE INTO entries VALUES (?, ?)", (json.dumps(key), json.dumps([key, *entry]))
        )
        self.entries[key] = entry


@contextmanager
def open_journal(folder: Path) -> Iterator[Journal]:
    """The folder's journal, locked against other runs for as long as this process holds it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"{folder}: cannot hold the results ({cause}); name a folder") from None
    try:
        with closing(sqlite3.connect(folder / _FILE, timeout=0.2)) as database:
            database.executescript(
                "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE;"
                "CREATE TABLE IF NOT EXISTS entries (key TEXT PRIMARY KEY, entry TEXT);"
                "CREATE TABLE IF NOT EXISTS origins "
                "(result TEXT, instance TEXT, row TEXT, PRIMARY KEY (result, instance)); COMMIT"
            )
            yield Journal(folder, database)
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY:
            raise InputError(
                f"{folder}: another batch is writing here; wait for it, or name another folder"
            ) from None
        raise InputError(
            f"{folder / _FILE}: the record of this batch cannot be used ({error}); "
            "name another folder"
        ) from None
