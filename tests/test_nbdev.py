"""nbdev's hooks, and the steps around Quarto that can be tested without it."""

import json
import os
import shutil
import subprocess
import sys

import pytest

import get_quarto
from build_site import faults
from project import ROOT, is_slide, source_of
from site_pages import prepare

LESSON = ROOT / "nbs/01_ransac.ipynb"


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def test_a_merge_through_the_hooks_and_a_clean_keep_the_slides(tmp_path):
    def run(line):
        own = {"HOME": str(tmp_path), "PATH": get_quarto.search_path()}
        subprocess.run(line.split(), cwd=tmp_path, env=os.environ | own, check=True)

    def commit(words):
        """Change a figure's caption. Git alone cannot merge two such changes."""
        notebook = read(page)
        output = next(cell["outputs"][0] for cell in notebook["cells"] if cell.get("outputs"))
        output["data"]["text/plain"] = [words]
        page.write_text(json.dumps(notebook, indent=1), encoding="utf-8")
        run("git add nbs")
        run("git commit --message edit")

    (tmp_path / "nbs").mkdir()
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    shutil.copy(LESSON, page := tmp_path / "nbs" / LESSON.name)
    for line in ("git init -b main", "git config user.name A", "git config user.email a@b.test"):
        run(line)
    run("nbdev-install-hooks")
    commit("first")
    run("git branch other")
    commit("ours")
    run("git switch other")
    commit("theirs")
    run("git merge main --message merge")
    run("nbdev-clean")
    old, new = read(LESSON)["cells"], read(page)["cells"]
    assert is_slide(new[-1]) and [c["metadata"] for c in new] == [c["metadata"] for c in old]


def test_a_page_has_no_slide_and_keeps_its_still_figure():
    prepare(notebook := read(LESSON))
    cells = notebook["cells"]
    assert all(isinstance(cell["source"], list) and not is_slide(cell) for cell in cells)
    box = next(place for place, cell in enumerate(cells) if "data-exhibit" in source_of(cell))
    assert "image/png" in cells[box + 1]["outputs"][0]["data"]


def test_the_notebooks_themselves_are_never_prepared(tmp_path):
    shutil.copy(LESSON, tmp_path)
    done = subprocess.run([sys.executable, ROOT / "scripts/site_pages.py"], cwd=tmp_path)
    assert done.returncode and read(tmp_path / LESSON.name) == read(LESSON)


def test_a_lost_exhibit_stops_the_build():
    text = LESSON.read_text(encoding="utf-8")
    whole = '<p class="run-links"><div class="exhibit"><details><details>'
    assert not faults(whole, text) and len(faults("", text)) == 3
    assert faults(whole + '<div data-exhibit="trial">', text)


def test_quarto_is_taken_from_the_path_or_else_asked_for(monkeypatch, tmp_path):
    monkeypatch.setattr(get_quarto, "COMMANDS", tmp_path / "empty")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match="quarto.org.*micromamba"):
        get_quarto.get_quarto()
    (tmp_path / "quarto").touch(0o755)
    get_quarto.get_quarto()
    assert not (tmp_path / "empty").exists()


def test_the_workflows_name_the_quarto_that_is_tested():
    for path in (ROOT / ".github/workflows").glob("*.yml"):
        assert f"version: {get_quarto.VERSION}" in path.read_text(encoding="utf-8")
