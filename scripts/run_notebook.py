"""Run one notebook. This has a module of its own so that a new process can import it."""

import json
from contextlib import chdir
from pathlib import Path
from typing import Any

from execnb.shell import CaptureShell
from fastcore.nbio import nb2str, read_nb
from joblib.externals.loky import reusable_executor


class CellFailed(Exception):
    """A notebook's cell raised an error. The message holds the cell and its traceback."""


def run_notebook(path: Path) -> dict[str, Any]:
    """The notebook with fresh outputs, from the shell that `nbdev-test` uses. Nothing is saved."""
    notebook, shell = read_nb(path), CaptureShell(path, profile=False)
    try:
        with chdir(path.parent):
            shell.run_all(notebook, exc_stop=True, cell_timeout=600)
    except BaseException as error:  # pytest's own failures are no `Exception`
        raise CellFailed(shell.prettytb(fname=path) or repr(error)) from None
    finally:
        # This process would otherwise wait, as it ends, for any idle workers that joblib has kept.
        reusable_executor.get_reusable_executor(reuse=True).shutdown()
    fresh: dict[str, Any] = json.loads(nb2str(notebook))
    return fresh
