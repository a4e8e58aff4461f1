"""Print the seconds that AutoSI needs, with its defaults, for the problem on standard input."""

import json
import sys
import time
from typing import Any

import autosi
import numpy as np

X, y, eta, subsets = map(np.array, json.load(sys.stdin).values())
solvers = [(rows, autosi.array(X @ np.linalg.pinv(X[rows]))) for rows in subsets]
seen: list[Any] = []


def weights_of(data: Any) -> Any:
    """AutoSI tells answers apart by their contrasts, so any other answer gets another one."""
    masks = [autosi.abs(data - fit @ data[rows]) < 2 for rows, fit in solvers]
    seen.append(max((np.array([bool(row) for row in mask]) for mask in masks), key=np.sum))
    return autosi.array(eta if (seen[-1] == seen[0]).all() else -eta)


start, data = time.perf_counter(), autosi.array(y)
found = autosi.inference(weights_of(data), data, 1.0, weights_of)
print(time.perf_counter() - start)
print(f"AutoSI: p = {found.p_value:.6g}, after {len(seen)} runs", file=sys.stderr)
