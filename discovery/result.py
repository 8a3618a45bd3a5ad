"""The answer to an instance."""

import copy
from dataclasses import InitVar, dataclass, field

from discovery.documents.files import FilePath, write_text
from discovery.documents.json_text import Document, format_json
from discovery.summaries.answer import Answer, Status, Trip
from discovery.summaries.text import report, report_html

# Released pickles look for `Status` and `Trip` here.
__all__ = ["FORMAT", "Result", "Status", "Trip", "checked_document"]

FORMAT = "path-discovery-result/1"


@dataclass(frozen=True, kw_only=True)
class Result(Answer):
    """An answer that has passed the checker, with the document that was checked."""

    # `dataclasses.replace` refuses this, so no copy can show other values than were checked.
    document: InitVar[Document]
    _document: Document = field(init=False, repr=False, hash=False)

    def __post_init__(self, document: Document) -> None:
        object.__setattr__(self, "_document", document)

    @property
    def proof(self) -> Document | None:
        """A copy of the proof of the lower bound, if one was asked for."""
        return copy.deepcopy(self._document.get("proof"))

    def to_json(self) -> str:
        """The text of a result file."""
        return format_json(self._document, spread=("assignment",))

    def save(self, path: FilePath) -> None:
        """Write the result file."""
        write_text(path, self.to_json())

    def __str__(self) -> str:
        return report(self)

    def _repr_html_(self) -> str:
        return report_html(self)


def checked_document(result: Result) -> Document:
    """The result file, parsed. It is shared, so it must not be changed."""
    return result._document
