"""What a user without an extra is told."""

import json

import pytest

from discovery import InputError
from discovery.documents.extras import require_extra


def test_an_installed_module_is_returned():
    assert require_extra("json", "gis", "reading") is json


def test_a_missing_module_names_the_extra():
    with pytest.raises(InputError) as error:
        require_extra("absent_library.part", "gis", "reading city.pbf")
    assert str(error.value) == (
        "reading city.pbf needs absent_library, which is not installed; "
        'in your clone of the project, run: pip install ".[gis]"'
    )


def test_a_broken_module_is_not_called_missing(tmp_path, monkeypatch):
    (tmp_path / "broken_library.py").write_text("import absent_part\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(InputError, match=r"does not load \(No module named 'absent_part'\)"):
        require_extra("broken_library", "gis", "reading")
