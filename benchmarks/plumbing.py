"""Our quadrature and root finder against SciPy's, each put to work inside a whole call."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy.integrate import tanhsinh
from scipy.optimize.elementwise import bracket_root, find_root
from timing import Job, Row, seconds, tables

from ctrl_ransac_nb import after_lasso, ctrl_ransac
from ctrl_ransac_nb.base.array_types import Floats
from ctrl_ransac_nb.engine.laws import inversion, law
from ctrl_ransac_nb.engine.laws.pieces import from_grid
from ctrl_ransac_nb.engine.laws.quadrature import LogFunction
from ctrl_ransac_nb.studies.generators import Sample


def by_tanhsinh(log_function: LogFunction, cuts: Floats) -> Floats:
    def integrand(points: Any, owner: Any) -> Any:
        return log_function(points.real, owner.real.astype(int))

    panels = from_grid(cuts[:, :-1], cuts[:, 1:])
    # At its default first level it can stop early, with an error of 4e-5.
    options: Any = {"log": True, "rtol": np.log(1e-9), "minlevel": 3}
    found: Any = tanhsinh(integrand, panels.low, panels.high, args=(panels.owner,), **options)
    return np.asarray(panels.log_sum(found.integral.real[None], len(cuts))[0])


def by_find_root(function: inversion.Function, points: Floats, values: Floats) -> Floats:
    def excess(x: Any, problems: Any) -> Any:
        return function(problems.astype(int), x)

    problems = np.arange(points.shape[1])
    low, high = np.sort(points, axis=0)
    is_open = np.sign(values[0]) == np.sign(values[1])
    if is_open.any():
        wider: Any = bracket_root(excess, low[is_open], args=(problems[is_open],), factor=4)
        low[is_open], high[is_open] = wider.bracket
    tolerances: Any = {"fatol": 1e-9, "xrtol": 1e-9}
    found: Any = find_root(excess, (low, high), args=(problems,), tolerances=tolerances)
    return np.asarray(found.x)


def intervals(sample: Sample, **options: Any) -> Floats:
    return ctrl_ransac(sample.X, sample.y, sigma=1, **options).confidence_intervals()


def lasso_table(sample: Sample) -> Floats:
    return after_lasso(sample.X, sample.y, sigma=1, carve=0.2).to_frame().to_numpy()


def _swapped(module: Any, name: str, other: Any, job: Job) -> object:
    with patch.object(module, name, other):
        return job()


def against_scipy() -> Iterator[Row]:
    samples = tables(250, count=7, shift=5, share=0.05)
    integrals = partial(_swapped, law, "log_integrals", by_tanhsinh)
    roots = partial(_swapped, inversion, "find_roots", by_find_root)
    cases: list[tuple[str, Callable[[Sample], Floats], Callable[[Job], Any], str]] = [
        ("carved RANSAC", partial(intervals, carve=0.2), integrals, "tanhsinh"),
        ("the carved lasso", lasso_table, integrals, "tanhsinh"),
        ("RANSAC", intervals, roots, "find_root"),
        ("the carved lasso", lasso_table, roots, "find_root"),
    ]
    for work, call, swap, name in cases:
        jobs: list[Job] = [partial(call, sample) for sample in samples]
        assert np.allclose(swap(jobs[0]), call(samples[0]), rtol=1e-5)
        ours, theirs = seconds(jobs, [partial(swap, job) for job in jobs], repeats=3)
        yield Row("scipy", f"{work}, with intervals, by {name}", 250, theirs, "our own", ours)
