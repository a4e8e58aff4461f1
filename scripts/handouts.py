"""The assignments: each cell's role, and the students' copies, with the secrets taken out."""

import re
from pathlib import Path
from typing import Any

import nbformat

from project import ROOT

ASSIGNMENTS = sorted((ROOT / "assignments").glob("*.ipynb"))
_SOLUTION = re.compile(r"(?s)( *)### BEGIN SOLUTION.*?### END SOLUTION")
_HIDDEN = re.compile(r"(?s)\n*### BEGIN HIDDEN TESTS.*?### END HIDDEN TESTS")


def read(path: Path) -> Any:
    return nbformat.read(path, as_version=4)  # type: ignore[no-untyped-call]


def write(notebook: Any, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)  # type: ignore[no-untyped-call]


def with_roles(path: Path) -> Any:
    """An assignment with each cell's role, in nbgrader's form, read off the cell's own comments.

    A cell is known by its number, so add new cells only at the end: students hold older copies.
    """
    notebook = read(path)
    for number, cell in enumerate(notebook.cells):
        marks = re.match(r"# Check: (\d+) marks", cell.source)
        solution = bool(_SOLUTION.search(cell.source))
        cell.metadata["nbgrader"] = {
            "schema_version": 3,
            "grade_id": f"{path.stem}-{number}",
            "solution": solution,
            "grade": bool(marks),
            "locked": not solution,
            "task": False,
        } | ({"points": int(marks[1])} if marks else {})
    return notebook


def for_students(path: Path) -> Any:
    """An assignment as it is handed out."""
    notebook = with_roles(path)
    for cell in notebook.cells:
        blank = _SOLUTION.sub(r"\1# YOUR CODE HERE\n\1raise NotImplementedError()", cell.source)
        cell.source = _HIDDEN.sub("", blank)
    return notebook


def release(target: Path) -> None:
    for path in ASSIGNMENTS:
        write(for_students(path), target / path.name)
