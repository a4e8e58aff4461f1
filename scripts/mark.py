"""Mark students' notebooks: python scripts/mark.py FILE... > marks.csv

Each file is run, so mark them where it is safe to run a stranger's code. A file may have any name.
Its checks are put back as they were set, with the hidden ones added. A check earns its marks if it
raises no error, whatever it prints.
"""

import argparse
import csv
import re
import sys
import tempfile
import time
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from subprocess import DEVNULL
from typing import Any

from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat.v4 import new_code_cell, new_notebook

from handouts import ASSIGNMENTS, read, with_roles

SECONDS, MEGABYTES = 300, 4000
# Each thread of a numerical library reserves memory of its own, which would count to the limit.
_LIMIT = """import os, sys
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, ({0} * 2**20, {0} * 2**20))"""


@dataclass
class Marked:
    """One file's result. Each check has its marks, and "" or what went wrong."""

    assignment: str = ""
    checks: list[tuple[int, str]] = field(default_factory=list)
    trouble: str = ""

    @property
    def marks(self) -> tuple[float, float]:
        """What it earned, and the most that it could have."""
        earned = sum(points for points, fault in self.checks if not fault)
        return float(earned), float(sum(points for points, _ in self.checks))


def _name(cell: Any) -> str:
    return str(cell.metadata.get("nbgrader", {}).get("grade_id"))


def _to_run(own: list[Any], assignment: Path) -> list[Any]:
    """The student's code, with our cells in place of theirs; a deleted check goes at the end."""
    ours = {_name(c): c for c in with_roles(assignment).cells if c.metadata.nbgrader["locked"]}
    code = [cell for cell in own if cell.cell_type == "code"]
    cells = [ours.pop(_name(c), None) or new_code_cell(c.source) for c in code]  # type: ignore[no-untyped-call]
    return cells + [cell for cell in ours.values() if cell.metadata.nbgrader["grade"]]


def _run(cells: list[Any], seconds: float, megabytes: int) -> tuple[dict[str, str], str]:
    """The error, or "", of each named cell that was run; and anything that stopped the run."""
    faults, trouble, end = dict[str, str](), list[str](), time.monotonic() + seconds

    def note(cell: Any, cell_index: int, execute_reply: Any) -> None:
        said = execute_reply["content"]
        error = f"{said.get('ename')}: {said.get('evalue')}".removesuffix(": ")
        faults[_name(cell)] = "" if said["status"] == "ok" else error[:300]
        if "MemoryError" in error:
            trouble.append(f"it needed more than {megabytes:,} MB of memory")

    notebook = new_notebook(cells=[new_code_cell(_LIMIT.format(megabytes)), *cells])  # type: ignore[no-untyped-call]
    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(notebook, kernel_name="python3", allow_errors=True)
        client.on_cell_executed, client.shutdown_kernel = note, "immediate"
        client.timeout_func = lambda cell: max(1, round(end - time.monotonic()))
        try:
            client.execute(cwd=folder, stdout=DEVNULL, stderr=DEVNULL)
        except CellTimeoutError:
            trouble.append(f"it was stopped after {seconds:g} seconds")
        except DeadKernelError:
            trouble.append("its kernel died")
    return faults, "; ".join(dict.fromkeys(trouble))


def mark_one(path: Path, seconds: float = SECONDS, megabytes: int = MEGABYTES) -> Marked:
    """Mark a file in a kernel of its own. Checks that passed before any trouble still count."""
    try:
        own = read(path).cells
        names = {_name(cell).rpartition("-")[0] for cell in own}
    except Exception as error:  # a file that was handed in may hold anything
        return Marked(trouble=f"it cannot be read as a notebook ({type(error).__name__})")
    if not (assignment := next((each for each in ASSIGNMENTS if each.stem in names), None)):
        return Marked(trouble="it is not a copy of an assignment from the teaching kit")
    try:
        faults, trouble = _run(_to_run(own, assignment), seconds, megabytes)
    except Exception as error:  # one file must not cost the class its marks
        faults, trouble = {}, f"it could not be run ({type(error).__name__})"
    checks = [
        (cell.metadata.nbgrader["points"], faults.get(_name(cell), "It was not reached."))
        for cell in with_roles(assignment).cells
        if cell.metadata.nbgrader["grade"]
    ]
    return Marked(assignment.stem, checks, trouble)


def mark(files: list[Path]) -> list[tuple[str, float, float]]:
    """For each file: its assignment, its marks, and the most that it could have."""
    return [(each.assignment, *each.marks) for each in map(mark_one, files)]


def feedback(name: str, marked: Marked) -> str:
    """A page for the student. It gives each error, but not the hidden check's code."""
    rows = "".join(
        f"<tr><td>{number}</td><td>{0 if fault else points} of {points}</td>"
        f"<td>{escape(fault) or 'Passed.'}</td></tr>"
        for number, (points, fault) in enumerate(marked.checks, 1)
    )
    trouble = f"<p><strong>There was trouble: {escape(marked.trouble)}.</strong></p>"
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Feedback on {escape(name)}</title>
<style>body {{ font: 17px/1.5 system-ui; max-width: 44rem; margin: 2rem auto; padding: 0 1rem }}
td, th {{ padding: .3rem .8rem; text-align: left; border-bottom: 1px solid #ddd }}</style></head>
<body><h1>{escape(name)}: {marked.marks[0]:g} of {marked.marks[1]:g}</h1>
{trouble if marked.trouble else ""}
<table><tr><th>Question</th><th>Marks</th><th>What its check said</th></tr>{rows}</table>
<p>Each check is the one in your notebook, followed by the same idea on other inputs. If it passes
for you and fails here, make sure that your function works for any arguments.</p></body></html>"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE")
    add(
        "--feedback", type=Path, default=Path("feedback"), help="the folder for the students' pages"
    )
    add("--seconds", type=float, default=SECONDS, help=f"for each file (default: {SECONDS})")
    add("--memory", type=int, default=MEGABYTES, help=f"in MB, on Linux (default: {MEGABYTES})")
    args, table = parser.parse_args(), csv.writer(sys.stdout, lineterminator="\n")
    args.feedback.mkdir(parents=True, exist_ok=True)
    table.writerow(["file", "assignment", "marks", "out of", "trouble", "feedback"])
    for number, path in enumerate(args.files, 1):
        print(f"Marking {path}", file=sys.stderr, flush=True)
        marked = mark_one(path, args.seconds, args.memory)
        # Students' files often have one name, in folders of their own.
        page = args.feedback / re.sub(r"\W+", "_", f"{number}_{path.parent.name}_{path.stem}")
        (page := page.with_suffix(".html")).write_text(
            feedback(path.name, marked), encoding="utf-8"
        )
        table.writerow(
            [path.resolve(), marked.assignment, *marked.marks, marked.trouble, page.resolve()]
        )
        sys.stdout.flush()


if __name__ == "__main__":
    main()
