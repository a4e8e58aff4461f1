"""Collect every notebook as one test, run top to bottom by nbdev in a process of its own."""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor

import pytest

from run_notebook import run_notebook

# Importing these takes most notebooks longer than their cells do, so it is done once and forked.
CONTEXT = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")
CONTEXT.set_forkserver_preload(
    ["nbdev.test", "pandas", "scipy.stats", "matplotlib.figure", "pytest", "sklearn.linear_model"]
)


class Notebook(pytest.File):
    def collect(self):
        yield NotebookRun.from_parent(self, name="cells")


class NotebookRun(pytest.Item):
    def runtest(self):
        with ProcessPoolExecutor(1, CONTEXT) as process:
            passed, said = process.submit(run_notebook, self.path).result()
        if not passed:
            pytest.fail(said, pytrace=False)

    def reportinfo(self):
        return self.path, 0, self.path.name


def pytest_collect_file(file_path, parent):
    if file_path.suffix == ".ipynb":
        return Notebook.from_parent(parent, path=file_path)
