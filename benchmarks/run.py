"""Measure speed and memory, as ratios of medians in one run, and write results.csv.

Name some measures to run only those. Their rows then replace the old ones.
"""

import os
import platform
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pandas as pd
from coefficients import after_columns, after_ransac, family_tables, lasso_agreement, robust_tables
from command import command, fresh_process, groups, real_files
from plumbing import against_scipy
from points import matched_points
from scan import scans, series
from scipy import sparse
from selections import programs
from sklearn.linear_model import RANSACRegressor
from timing import Job, Row, peak_gib, seconds, tables
from tracing import tracing
from verdict import verdict

from ctrl_ransac_nb import Result, audit_ransac, certify, ctrl_ransac
from ctrl_ransac_nb.ransac import draw_subsets
from ctrl_ransac_nb.studies.generators import Sample, many_levels
from ctrl_ransac_nb.viz import widgets
from ctrl_ransac_nb.viz.exhibits import EXHIBITS


def large_job(sample: Sample, **changes: Any) -> Result:
    settings: dict[str, Any] = {"sigma": 1.0, "residual_threshold": 3.0, "max_trials": 100}
    return ctrl_ransac(sample.X, sample.y, **settings | changes)


def large_intervals(sample: Sample, **changes: Any) -> object:
    return large_job(sample, **changes).confidence_intervals()


def large_jobs(samples: list[Sample], **changes: Any) -> list[Job]:
    return [partial(large_job, sample, **changes) for sample in samples]


def plain_detection(sample: Sample) -> Job:
    """One matrix product, a threshold and a count. Fitting the subsets is not timed."""
    subsets = draw_subsets(len(sample.y), 6, 100, np.random.default_rng(0))
    fits = (np.linalg.pinv(sample.X[subsets]) @ sample.y[subsets][..., None])[..., 0]
    return lambda: (np.abs(sample.y - fits @ sample.X.T) <= 3).sum(axis=1).argmax()


def against_sklearn() -> Iterator[Row]:
    samples = tables(250, count=21, shift=3, share=0.2)
    same: dict[str, Any] = {"residual_threshold": 2**0.5, "max_trials": 15, "min_samples": 7}
    peer = RANSACRegressor(**same, stop_probability=1.0, random_state=0)
    fits: list[Job] = [partial(peer.fit, sample.X, sample.y) for sample in samples]
    with_intervals: list[Job] = [partial(large_intervals, sample, **same) for sample in samples]
    ours, theirs, both = seconds(large_jobs(samples, **same), fits, with_intervals, repeats=9)
    yield Row("target", "all p-values, n = 250", 250, ours, "scikit-learn's fit", theirs, 0.25)
    yield Row("target", "with intervals, n = 250", 250, both, "the p-values", ours, 4)

    samples = tables(250, 11, shift=3, share=0.2)
    models = [RANSACRegressor(random_state=0).fit(s.X, s.y) for s in samples]
    pairs = list(zip(models, samples, strict=True))
    audits: list[Job] = [partial(audit_ransac, m, s.X, s.y) for m, s in pairs]
    ours, theirs = seconds(audits, [partial(m.fit, s.X, s.y) for m, s in pairs], repeats=2)
    yield Row("target", "audit_ransac, n = 250", 250, ours, "scikit-learn's fit", theirs, 20)


def audits(n: int, count: int, **options: Any) -> list[partial[Result]]:
    samples = tables(n, count, shift=12)
    return [
        partial(audit_ransac, RANSACRegressor(random_state=0).fit(s.X, s.y), s.X, s.y, **options)
        for s in samples
    ]


def long_audits() -> Iterator[Row]:
    groups = [audits(n, 5) for n in (2500, 25_000, 10**5)]
    small, large, largest = seconds(*groups, repeats=1, warm=False)
    yield Row("target", "audit_ransac, n = 25,000", 25_000, large, "n = 2,500", small, 15)
    yield Row("target", "audit_ransac, n = 100,000", 10**5, largest, "n = 25,000", large, 5)
    few, many = (median((~job.args[0].inlier_mask_).sum() for job in group) for group in groups[1:])
    work = "audit_ransac, n = 100,000, for each flagged row"
    yield Row("target", work, 10**5, largest / many, "n = 25,000", large / few)
    one, two = seconds(audits(10**5, 1), audits(10**5, 1, n_jobs=2), repeats=1, warm=False)
    yield Row("jobs", "audit_ransac, n = 100,000", 10**5, two, "one worker", one)


def wide_tables() -> Iterator[Row]:
    for n, p in ((2000, 20), (3000, 30)):
        samples = [many_levels(n, p, np.random.default_rng(seed)) for seed in range(3)]
        calls = (ctrl_ransac, RANSACRegressor(random_state=0).fit, certify)
        jobs: list[list[Job]] = [[partial(call, s.X, s.y) for s in samples] for call in calls]
        ours, theirs, certified = seconds(*jobs, repeats=1, warm=False)
        work = f"{n:,} rows, {p} numeric and {p} seven-level columns"
        yield Row("target", work, n, ours, "scikit-learn's fit", theirs, 5)
        yield Row("certificate", f"certify, {work}", n, certified, "ctrl_ransac", ours)


def with_no_options() -> Iterator[Row]:
    def jobs(call: Callable[..., object], n: int, count: int = 5) -> list[Job]:
        return [partial(call, sample.X, sample.y) for sample in tables(n, count)]

    def with_intervals(X: Any, y: Any) -> object:
        return ctrl_ransac(X, y).confidence_intervals()

    small, tested, both, few, certified = seconds(
        *(jobs(ctrl_ransac, n) for n in (10**4, 10**5)),
        jobs(with_intervals, 10**5),
        *(jobs(certify, n) for n in (10**4, 10**5)),
        repeats=1,
    )
    yield Row("target", "no options, n = 100,000", 10**5, tested, "n = 10,000", small, 15)
    yield Row("target", "with intervals, n = 100,000", 10**5, both, "the p-values", tested, 4)
    yield Row("certificate", "certify, n = 100,000", 10**5, certified, "ctrl_ransac", tested, 3)
    yield Row("certificate", "certify, n = 100,000", 10**5, certified, "n = 10,000", few, 15)
    certified, most = seconds(
        jobs(certify, 10**5, 3), jobs(certify, 10**6, 3), repeats=1, warm=False
    )
    yield Row("certificate", "certify, n = 1,000,000", 10**6, most, "n = 100,000", certified, 15)


def two_workers() -> Iterator[Row]:
    for work, n, options in [
        ("known sigma", 10**6, {}),
        ('sigma="unknown"', 10**5, {"sigma": "unknown"}),
    ]:
        samples = tables(n, 1)
        one, two = seconds(
            *(large_jobs(samples, n_jobs=count, **options) for count in (1, 2)), repeats=1
        )
        yield Row("jobs", f"{work}, n = {n:,}", n, two, "one worker", one)


def growth_in_rows() -> Iterator[Row]:
    sizes, found = (10**3, 10**4, 10**5, 10**6), {}
    for n in sizes:
        samples = tables(n)
        found[n] = seconds(
            large_jobs(samples), list(map(plain_detection, samples)), repeats=1 if n > 10**5 else 3
        )
        yield Row("rows", f"n = {n:,}", n, found[n][0], "NumPy detection", found[n][1])
    ours, plain = found[10**5]
    yield Row("target", "all p-values, n = 100,000", 10**5, ours, "NumPy detection", plain, 2)
    yield Row(
        "target", "all p-values, n = 1,000,000", 10**6, found[10**6][0], "n = 100,000", ours, 12
    )


def peak_memory() -> Iterator[Row]:
    start = "from timing import tables; from ctrl_ransac_nb import certify, ctrl_ransac; "
    start += "(s,) = tables(10**6, 1); "
    for work, call, target in [
        ("Python, the package and the data alone", "pass", None),
        ("all p-values", "ctrl_ransac(s.X, s.y, sigma=1, residual_threshold=3)", 0.3),
        ("certify", "certify(s.X, s.y)", 2),
    ]:
        for gib in peak_gib(start + call):
            yield Row("memory", f"{work}, n = 1,000,000", 10**6, gib, "1 GiB", 1, target)


def variations() -> Iterator[Row]:
    n, samples = 10**5, tables(10**5, 3)
    sigmas = np.random.default_rng(0).uniform(0.8, 1.2, n)
    variants: dict[str, list[Job]] = {
        **{f"B = {B}": large_jobs(samples, max_trials=B) for B in (25, 400, 1000)},
        **{f"p = {p}": large_jobs(tables(n, 3, p)) for p in (1, 10, 20)},
        "one sigma per row": large_jobs(samples, sigma=sigmas),
        "shifted by 10,000, not 6": large_jobs(tables(n, 3, shift=10**4)),
        "with confidence intervals": [partial(large_intervals, sample) for sample in samples],
    }
    base, *times = seconds(large_jobs(samples), *variants.values(), repeats=1)
    for work, value in zip(variants, times, strict=True):
        yield Row("variation", work, n, value, "B = 100, p = 5", base)


def other_noise() -> Iterator[Row]:
    def correlated(n: int) -> list[Job]:
        lags = range(-20, 21)
        ar1 = sparse.diags_array([0.5 ** abs(lag) for lag in lags], offsets=lags, shape=(n, n))
        return large_jobs(tables(n, 3), sigma=None, cov=ar1)

    known, unknown, longer, few, many = seconds(
        large_jobs(tables(4000, 3)),
        *(large_jobs(tables(n, 3), sigma="unknown") for n in (4000, 40_000)),
        *map(correlated, (4000, 16_000)),
        repeats=1,
    )
    yield Row("noise", 'sigma="unknown", n = 4,000', 4000, unknown, "a known sigma", known, 50)
    yield Row("noise", 'sigma="unknown", n = 40,000', 40_000, longer, "n = 4,000", unknown, 20)
    yield Row("noise", "sparse AR(1) covariance, n = 4,000", 4000, few, "one sigma", known)
    yield Row("noise", "sparse AR(1) covariance, n = 16,000", 16_000, many, "n = 4,000", few, 6)
    samples = tables(4000, 3)
    with_intervals: list[Job] = [partial(large_intervals, s, sigma="unknown") for s in samples]
    alone, both = seconds(
        large_jobs(samples, sigma="unknown"), with_intervals, repeats=1, warm=False
    )
    work = 'sigma="unknown", n = 4,000, with intervals'
    yield Row("noise", work, 4000, both, "the p-values", alone)
    shifts = (6, 100, 10**4, 10**6)
    mild, *gross = seconds(
        *(large_jobs(tables(4000, 3, shift=shift), sigma="unknown") for shift in shifts),
        repeats=1,
    )
    for shift, value in zip(shifts[1:], gross, strict=True):
        work = f'sigma="unknown", n = 4,000, off by {shift:,}'
        yield Row("noise", work, 4000, value, "off by 6", mild, 10)


def redraws() -> Iterator[Row]:
    times = seconds(*([getattr(widgets, name)()._redraw] for name in EXHIBITS), repeats=5)
    yield Row(
        "widgets", "the slowest lesson widget's redraw", 0, max(times), "a third of a second", 1 / 3
    )


MEASURES: list[Callable[[], Iterator[Row]]] = [
    against_sklearn, growth_in_rows, with_no_options, long_audits, wide_tables, peak_memory,
    variations, other_noise, verdict, two_workers, command, real_files, fresh_process, groups,
    series, scans, tracing, programs, robust_tables, family_tables, after_ransac, after_columns,
    lasso_agreement, redraws, against_scipy, matched_points,
]  # fmt: skip


def main(names: list[str]) -> int:
    known, path = {m.__name__: m for m in MEASURES}, Path(__file__).with_name("results.csv")
    if unknown := set(names) - set(known):
        sys.exit(f"There is no measure {unknown.pop()!r}. Choose from {', '.join(known)}.")
    versions = f"Python {platform.python_version()}; NumPy {np.__version__}"
    machine = f"{os.cpu_count()} {platform.machine()} cores; {versions}"
    rows, missed = [], False
    for name in names or known:
        for row in known[name]():
            ratio = row.value / row.baseline
            missed |= (over := row.target is not None and ratio > row.target)
            outcome = (
                f" (target {row.target:g}: {'MISSED' if over else 'met'})" if row.target else ""
            )
            print(f"{row.work}: {row.value:.3g}, {ratio:.2f} x {row.against}{outcome}", flush=True)
            rows.append(row._asdict() | {"measure": name, "machine": machine})
    table = pd.DataFrame(rows)
    if names:
        others = sorted(set(known) - set(names))
        old = pd.read_csv(path)
        table = pd.concat([old[old.measure.isin(others)], table])
    table = table.sort_values("measure", key=lambda m: m.map(list(known).index), kind="stable")
    table.to_csv(path, index=False, float_format="%.4g")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
