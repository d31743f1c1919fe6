"""The examples in docstrings start with `genfun` imported, in an empty folder."""

from pathlib import Path

import pytest

import genfun


@pytest.fixture(autouse=True)
def _surroundings(doctest_namespace: dict[str, object], tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    doctest_namespace["genfun"] = genfun
    monkeypatch.chdir(tmp_path)
