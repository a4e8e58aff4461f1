"""selective_test against the plain form, the paper's search, AutoSI, and an earlier release.

AutoSI needs NumPy 1. To include it, name the Python of an environment that has it in AUTOSI_PYTHON.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from timing import Row, seconds, tables

from ctrl_ransac_nb import ctrl_ransac, selective_test
from ctrl_ransac_nb.line import line_through
from ctrl_ransac_nb.statistic import contrast
from ctrl_ransac_nb.tracing import traced_region


def _against_peers(n: int) -> Iterator[Row]:
    (sample,) = tables(n, 1, p=1, shift=4)
    X, y = np.c_[np.ones(n), sample.X], sample.y
    options: dict[str, Any] = {"sigma": 1.0, "residual_threshold": 2.0, "max_trials": 15}
    result = ctrl_ransac(sample.X, y, **options)
    eta = contrast(X, result.inlier_mask, result.anomalies[0])
    solvers = [(rows, X @ np.linalg.pinv(X[rows])) for rows in result.subsets]

    def select(y: Any) -> Any:
        return max((abs(y - fit @ y[rows]) < 2 for rows, fit in solvers), key=np.sum)

    ours, searched = seconds(
        [lambda: selective_test(select, y, eta, sigma=1)],
        [lambda: ctrl_ransac(sample.X, y, method="line_search", **options)],
        repeats=3,
    )
    work = f"selective_test, n = {n:,}"
    if n == 100:  # with ten times the rows, it takes many minutes
        (plain,) = seconds([lambda: traced_region(select, line_through(y, eta))], repeats=1)
        yield Row("trace", work, n, ours, "lesson 14's plain form", plain)
    yield Row("trace", work, n, ours, "line_search, for one row", searched / len(result.anomalies))
    if n == 100 and (python := os.environ.get("AUTOSI_PYTHON")):
        problem = {"X": X, "y": y, "eta": eta, "subsets": result.subsets}
        given = json.dumps({name: array.tolist() for name, array in problem.items()})
        script = Path(__file__).with_name("autosi_ransac.py")
        said = subprocess.check_output([python, script], input=given, text=True)
        yield Row("trace", work, n, ours, "AutoSI", float(said), 0.05)


def tracing() -> Iterator[Row]:
    for n in (100, 1000):
        yield from _against_peers(n)


def _timed(name: str, package: Path | str) -> list[float]:
    """The figures that selections.py prints, with the package that is in a folder."""
    command = [sys.executable, str(Path(__file__).with_name("selections.py")), name]
    said = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(package)})
    return list(map(float, said.split()))


def programs() -> Iterator[Row]:
    """It needs the repository's history, from which it takes release dfb66f8."""
    root = Path(__file__).parents[1]
    with tempfile.TemporaryDirectory() as release:
        archive = subprocess.check_output(["git", "archive", "dfb66f8", "ctrl_ransac_nb"], cwd=root)
        subprocess.run(["tar", "-x", "-C", release], input=archive, check=True)
        for name in ("coordinate descent", "binary segmentation", "average linkage"):
            turns = [[_timed(name, package) for package in (root, release)] for _ in range(3)]
            (ours, plain, log_p), (theirs, _, their_log_p) = np.median(turns, axis=0)
            if abs(log_p - their_log_p) > 1e-8:
                raise ValueError(f"The p-value after {name} is not that of release dfb66f8.")
            yield Row("programs", name, 0, ours, "release dfb66f8", theirs, 1 / 3)
            yield Row("programs", name, 0, ours, "one plain run", plain)
    ours, plain, _ = _timed(name := "clipping by z scores", root)
    yield Row("programs", name, 0, ours, "one plain run", plain)
