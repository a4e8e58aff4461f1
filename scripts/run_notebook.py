"""Run one notebook as a test. It has a module of its own so that a new process can import it."""

import io
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from joblib.externals.loky import reusable_executor
from nbdev.test import test_nb


def run_notebook(path: Path) -> tuple[bool, str]:
    """Whether every cell ran, and what nbdev said."""
    with redirect_stdout(said := io.StringIO()), redirect_stderr(said):
        passed = bool(test_nb(path)[0])
    # This process would otherwise wait, as it ends, for any idle workers that joblib has kept.
    reusable_executor.get_reusable_executor(reuse=True).shutdown()
    return passed, said.getvalue()
