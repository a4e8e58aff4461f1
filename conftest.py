"""Collect every notebook as one test, run top to bottom by nbdev in a process of its own."""

import subprocess
import sys

import pytest

RUNNER = "import sys; from nbdev.test import test_nb; sys.exit(not test_nb(sys.argv[1])[0])"


class Notebook(pytest.File):
    def collect(self):
        yield NotebookRun.from_parent(self, name="cells")


class NotebookRun(pytest.Item):
    def runtest(self):
        run = subprocess.run(
            [sys.executable, "-c", RUNNER, self.path], capture_output=True, text=True
        )
        if run.returncode:
            pytest.fail(run.stdout + run.stderr, pytrace=False)

    def reportinfo(self):
        return self.path, 0, self.path.name


def pytest_collect_file(file_path, parent):
    if file_path.suffix == ".ipynb":
        return Notebook.from_parent(parent, path=file_path)
