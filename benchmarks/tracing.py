"""selective_test against the plain form, the paper's search, and AutoSI.

AutoSI needs NumPy 1. To include it, name the Python of an environment that has it in AUTOSI_PYTHON.
"""

import json
import os
import subprocess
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
