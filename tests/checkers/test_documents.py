import json
import os
from decimal import Decimal

import pytest

from discovery_checkers import DocumentError, files, read
from discovery_checkers.amounts import amount
from discovery_checkers.files import MAX_BYTES

TEXT = '{\r\n"dépôt 東": [0.1, -7, 1E2, 1.0, 5e-324, true, null]\r\n}\r\n'


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_every_unicode_encoding_reads_alike_and_exactly(tmp_path, encoding, mark):
    (path := tmp_path / "file.json").write_bytes((mark + TEXT).encode(encoding))
    assert repr(read(path)) == repr(json.loads(TEXT, parse_float=Decimal))


UNREADABLE = [
    (b"", "not valid JSON"),
    (b'{"a":\n[1,]}', "line 2 column 4"),
    ('"dépôt"'.encode("cp1252"), "save it as UTF-8"),
    (b'{"a": {"b": 1, "b": 1}}', "the key 'b' appears twice"),
    (b"[NaN]", "'NaN' is not a finite number"),
    (b"[-Infinity]", "'-Infinity' is not a finite number"),
    (b"[1e999]", "ordinary size"),
    (b"[1E-99999999999999999999]", "ordinary size"),
    (b"9" * 101, "ordinary size"),
    (b"9" * 10**6, "ordinary size"),
    (b"0." + b"9" * 10**6, "ordinary size"),
    (b"[" * 10**6, "nested too deeply"),
    (b'{"a":' * 10**5, "nested too deeply"),
]


@pytest.mark.parametrize(("data", "cause"), UNREADABLE, ids=[row[1] for row in UNREADABLE])
def test_an_unreadable_file_is_named_with_the_cause(tmp_path, data, cause):
    (path := tmp_path / "file.json").write_bytes(data)
    with pytest.raises(DocumentError, match=rf"file\.json.*{cause}"):
        read(path)


def test_a_missing_file_and_a_folder_are_bad_input(tmp_path):
    for path in (tmp_path / "missing.json", tmp_path):
        with pytest.raises(DocumentError, match=path.name):
            read(path)


def piped(text):
    reader, writer = os.pipe()
    with open(reader, "rb"):
        with open(writer, "wb") as file:
            file.write(text.encode())
        return read(f"/dev/fd/{reader}")


def test_a_pipe_is_read_to_its_end():
    assert piped(f"[{10**99}, -7]") == [10**99, -7]


def test_a_pipe_over_the_limit_is_refused_and_not_cut_short(monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 4)
    assert piped("1234") == 1234
    with pytest.raises(DocumentError, match="larger than the limit"):
        piped("12345")


def test_a_file_over_the_limit_is_refused(tmp_path):
    with (path := tmp_path / "sparse.json").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(DocumentError, match="1 GiB"):
        read(path)


def test_amounts_are_shown_in_the_users_unit():
    counts = [0, 1, -500_000, 10**8, 10**25 + 10]
    assert list(map(amount, counts)) == ["0", "0.000001", "-0.5", "100", f"{10**19}.00001"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_a_long_integer_is_refused_in_every_encoding_and_long_text_is_not(encoding):
    digits = "1234567890" * 10
    assert files.parse(f'[{digits}, "{digits}0"]'.encode(encoding)) == [int(digits), digits + "0"]
    for number in f"{digits}0", f"-{digits}":
        with pytest.raises(DocumentError, match="ordinary size"):
            files.parse(number.encode(encoding))
