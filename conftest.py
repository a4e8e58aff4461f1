"""Collect every notebook as one test, run top to bottom in a process of its own."""

import json
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor

import pytest

from run_notebook import CellFailed, run_notebook
from stale_outputs import stale_outputs

# Importing these takes most notebooks longer than their cells do, so it is done once and forked.
CONTEXT = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")
CONTEXT.set_forkserver_preload(
    ["execnb.shell", "pandas", "scipy.stats", "matplotlib.figure", "pytest", "sklearn.linear_model"]
)


class Notebook(pytest.File):
    def collect(self):
        yield NotebookRun.from_parent(self, name="cells")


class NotebookRun(pytest.Item):
    def runtest(self):
        with ProcessPoolExecutor(1, CONTEXT) as process:
            run = process.submit(run_notebook, self.path)
        if isinstance(run.exception(), CellFailed):
            pytest.fail(str(run.exception()), pytrace=False)
        saved, fresh = json.loads(self.path.read_text(encoding="utf-8")), run.result()
        if self.config.getoption("outputs") and (stale := stale_outputs(saved, fresh)):
            remedy = f"Run make notebooks NBS={self.path}, and reread the prose around it."
            pytest.fail("\n".join([*stale, remedy]), pytrace=False)

    def reportinfo(self):
        return self.path, 0, self.path.name


def pytest_addoption(parser):
    # Not the default, since a newer pandas may print a sound table in another way.
    parser.addoption("--outputs", action="store_true", help="fail if a saved output is stale")


def pytest_collect_file(file_path, parent):
    if file_path.suffix == ".ipynb":
        return Notebook.from_parent(parent, path=file_path)
