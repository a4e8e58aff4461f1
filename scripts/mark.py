"""Mark students' notebooks with nbgrader: python scripts/mark.py FILE...

Each file is run, so mark them where it is safe to run a stranger's code. A file may have any name.
Its checks are put back as they were set, whatever the student did to them.
"""

import argparse
import csv
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.api import Gradebook

from project import ROOT

ASSIGNMENTS = sorted((ROOT / "assignments").glob("*.ipynb"))


def read(path: Path) -> Any:
    return nbformat.read(path, as_version=4)  # type: ignore[no-untyped-call]


def write(notebook: Any, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)  # type: ignore[no-untyped-call]


def with_roles(path: Path) -> Any:
    """An assignment with nbgrader's metadata, which is read off each cell's own comments."""
    notebook = read(path)
    for number, cell in enumerate(notebook.cells):
        marks = re.match(r"# Check: (\d+) marks", cell.source)
        solution = "### BEGIN SOLUTION" in cell.source
        cell.metadata["nbgrader"] = {
            "schema_version": 3,
            "grade_id": f"{path.stem}-{number}",
            "solution": solution,
            "grade": bool(marks),
            "locked": not solution,
            "task": False,
        } | ({"points": int(marks[1])} if marks else {})
    return notebook


def nbgrader(course: Path, *words: str) -> None:
    command = [sys.executable, "-m", "nbgrader", *words]
    # nbgrader looks for alembic and the kernel on the path, and the environment may not be active.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    done = subprocess.run(
        command, cwd=course, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(done.stderr)


def set_up(course: Path, assignments: list[Path]) -> None:
    """Make an nbgrader course, with the students' copies in `release`."""
    for path in assignments:
        write(with_roles(path), course / "source" / path.stem / path.name)
    nbgrader(course, "generate_assignment", "*")


def release(target: Path) -> None:
    """Write the assignments without their solutions."""
    target.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        set_up(Path(folder), ASSIGNMENTS)
        for path in Path(folder).glob("release/*/*.ipynb"):
            shutil.copy(path, target)


def assignment_of(path: Path) -> Path:
    """Which assignment a file answers, by the names that nbgrader gave its cells."""
    try:
        names = {cell.metadata.get("nbgrader", {}).get("grade_id") for cell in read(path).cells}
    except (OSError, ValueError, nbformat.ValidationError) as error:
        sys.exit(f"{path} cannot be read as a notebook: {error}")
    for assignment in ASSIGNMENTS:
        if any(str(name).startswith(assignment.stem) for name in names):
            return assignment
    sys.exit(f"{path} is not one of the assignments. Work in a copy of one from the teaching kit.")


def mark(files: list[Path]) -> list[tuple[str, float, float]]:
    """For each file: its assignment, its marks, and the most that it could have."""
    answered = list(map(assignment_of, files))
    with tempfile.TemporaryDirectory() as folder:
        set_up(course := Path(folder), sorted(set(answered)))
        for number, (path, assignment) in enumerate(zip(files, answered, strict=True)):
            write(
                read(path), course / "submitted" / f"s{number}" / assignment.stem / assignment.name
            )
        nbgrader(course, "autograde", "*")
        with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as book:
            found = [book.find_submission(a.stem, f"s{n}") for n, a in enumerate(answered)]
            return [(each.name, each.score, each.max_score) for each in found]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    files, table = parser.parse_args().files, csv.writer(sys.stdout, lineterminator="\n")
    rows = [(path.resolve(), *marks) for path, marks in zip(files, mark(files), strict=True)]
    table.writerows([("file", "assignment", "marks", "out of"), *rows])


if __name__ == "__main__":
    main()
