"""A batch from start to end: what is still to do, who does it, and where it is written."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from discovery.batch.journal import Entry, Journal, open_journal
from discovery.batch.pool import Pool
from discovery.batch.summary import SUMMARY, write_summary
from discovery.batch.task import Options, Outcome, Row, Task, carry_out, digest
from discovery.batch.worker import Crash
from discovery.documents.files import read_bytes
from discovery.documents.labels import printable
from discovery.errors import InputError

_SUMMARY_SECONDS = 5


def run_batch(
    files: list[Path],
    folder: Path,
    options: Options,
    pool: Pool,
    threads: int,
    tell: Callable[[Entry, bool], None],
) -> None:
    """Solve each file that the folder has no result for yet.

    `tell` gets every file's entry, and whether it is from this run. The summary is kept up to
    date, also when the run is interrupted.
    """
    with open_journal(folder) as journal:
        if not journal.entries and (folder / SUMMARY).exists():
            raise InputError(f"{folder / SUMMARY}: would be overwritten; name another folder")
        file_of = dict(zip(journal.enrol(files), files, strict=True))
        to_do = dict(file_of)
        for key, file in file_of.items():
            with suppress(InputError):  # a file that cannot be read gets its row below
                if journal.is_done(key, read_bytes(file), options):
                    tell(journal.entries[key], False)
                    del to_do[key]
        earlier = [key for key in journal.entries if key not in file_of and journal.has_result(key)]

        def current_entry(key: str) -> Entry:
            entry = journal.entries[key]
            if key in to_do:  # what is on record for it is out of date
                return Entry(entry.instance, entry.result, options=options)
            return entry

        def summarise() -> None:
            write_summary(folder, map(current_entry, [*file_of, *earlier]))

        summarise()
        summarised_at = time.monotonic()
        try:
            for key in _solve_each(dict(to_do), journal, options, pool, threads):
                del to_do[key]
                tell(journal.entries[key], True)
                if time.monotonic() > summarised_at + _SUMMARY_SECONDS:
                    with suppress(InputError):  # a spreadsheet may be holding it open
                        summarise()
                    summarised_at = time.monotonic()
        finally:
            summarise()


def _solve_each(
    files: dict[str, Path], journal: Journal, options: Options, pool: Pool, threads: int
) -> Iterator[str]:
    """Each file's key, once its outcome is on record."""
    unread = []

    def record(key: str, outcome: Outcome, instance_digest: str) -> None:
        notices = journal.record(key, outcome, instance_digest, options)
        for warning in *outcome.warnings, *notices:
            logging.getLogger("discovery").warning(printable(f"warning: {files[key]}: {warning}"))

    def tasks() -> Iterator[tuple[tuple[str, str], Task]]:
        for key, file in files.items():
            try:
                content = read_bytes(file)
            except InputError as error:
                row = Row("bad_input", message=str(error).removeprefix(f"{file}: "))
                record(key, Outcome(row), "")
                unread.append(key)
            else:
                instance_digest = digest(content)
                earlier = journal.earlier(key, instance_digest)
                yield (key, instance_digest), Task(content, options, threads, earlier)

    for (key, instance_digest), outcome in pool.each(carry_out, tasks()):
        if isinstance(outcome, Crash):
            outcome = Outcome(Row("crashed", message=outcome.cause))
        record(key, outcome, instance_digest)
        yield key
    yield from unread
