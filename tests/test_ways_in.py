"""What can be checked here of Colab, Binder and Windows."""

import json
import re
import subprocess
import sys
from importlib.metadata import metadata

import pytest

from project import ROOT, hosted_links, repository, source_of

LESSONS = sorted((ROOT / "nbs").glob("[0-9]*.ipynb"))


def first_code(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return next(source_of(cell) for cell in cells if cell["cell_type"] == "code")


def test_every_lesson_sets_up_colab_and_nothing_else(monkeypatch):
    (setup,), calls = set(map(first_code, LESSONS)), []
    assert f'REPOSITORY = "{repository()}"' in setup
    monkeypatch.setattr(subprocess, "run", lambda words, check: calls.append(words))
    exec(setup, {})
    assert not calls
    monkeypatch.setitem(sys.modules, "google.colab", sys)
    exec(re.sub('REPOSITORY = ".*"', 'REPOSITORY = "https://example.org/a/b"', setup), {})
    assert calls == [[sys.executable, "-m", "pip", "install", "git+https://example.org/a/b"]]
    with pytest.raises(AssertionError, match="Put the address"):
        exec(re.sub('REPOSITORY = ".*"', 'REPOSITORY = ""', setup), {})


def test_links_that_need_the_address_wait_for_it():
    assert hosted_links("", "00_primer.ipynb") == {}
    links = hosted_links("https://github.com/a/b", "00_primer.ipynb")
    assert (
        links["Colab"].endswith("/github/a/b/blob/main/nbs/00_primer.ipynb")
        and "gh/a/b" in links["Binder"]
    )


def test_binder_asks_for_an_extra_that_exists():
    extra = re.search(r"(?m)^\.\[(\w+)]$", (ROOT / "binder/requirements.txt").read_text())[1]
    assert extra in metadata("ctrl-ransac-nb").get_all("Provides-Extra")


def test_no_file_is_a_symbolic_link():
    assert not [path for path in [*ROOT.iterdir(), *(ROOT / "nbs").rglob("*")] if path.is_symlink()]
