"""Measure speed and memory, as ratios of medians in one run, and write results.csv."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse
from sklearn.linear_model import RANSACRegressor

from ctrl_ransac_nb import Result, audit_ransac, ctrl_ransac
from ctrl_ransac_nb.ransac import draw_subsets
from ctrl_ransac_nb.studies.generators import Sample, simulate
from ctrl_ransac_nb.viz import widgets

Job = Callable[[], object]


class Row(NamedTuple):
    group: str
    work: str
    size: float
    value: float  # seconds, or GiB for memory
    against: str
    baseline: float
    target: float | None = None


def seconds(*groups: list[Job], repeats: int) -> list[float]:
    """The median time of each group's jobs, one job to a data set. Groups take turns."""
    times: list[list[float]] = [[] for _ in groups]
    for jobs in zip(*groups, strict=True):
        for record, job in zip(times, jobs, strict=True):
            for repeat in range(repeats + 1):
                start = time.perf_counter()
                job()
                if repeat:  # the first call warms the caches
                    record.append(time.perf_counter() - start)
    return [median(record) for record in times]


def tables(
    n: int, count: int = 5, p: int = 5, shift: float = 6, share: float = 0.02
) -> list[Sample]:
    rngs = map(np.random.default_rng, range(count))
    return [simulate(n, p, rng, shift=shift, n_planted=int(share * n)) for rng in rngs]


def large_job(sample: Sample, **changes: Any) -> Result:
    settings: dict[str, Any] = {"sigma": 1.0, "residual_threshold": 3.0, "max_trials": 100}
    return ctrl_ransac(sample.X, sample.y, **settings | changes)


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
    ours, theirs = seconds(large_jobs(samples, **same), fits, repeats=9)
    yield Row("target", "all p-values, n = 250", 250, ours, "scikit-learn's fit", theirs, 0.25)

    for n, count in ((250, 11), (800, 5), (2500, 5)):
        samples = tables(n, count, shift=3, share=0.2)
        models = [RANSACRegressor(random_state=0).fit(s.X, s.y) for s in samples]
        pairs = list(zip(models, samples, strict=True))
        audits: list[Job] = [partial(audit_ransac, m, s.X, s.y) for m, s in pairs]
        ours, theirs = seconds(audits, [partial(m.fit, s.X, s.y) for m, s in pairs], repeats=2)
        group, target = ("target", 20) if n == 250 else ("audit", None)
        yield Row(group, f"audit_ransac, n = {n:,}", n, ours, "scikit-learn's fit", theirs, target)


def growth_in_rows() -> Iterator[Row]:
    sizes, found = (10**3, 10**4, 10**5, 10**6), {}
    for n in sizes:
        samples = tables(n)
        found[n] = seconds(large_jobs(samples), list(map(plain_detection, samples)), repeats=3)
        yield Row("rows", f"n = {n:,}", n, found[n][0], "NumPy detection", found[n][1])
    ours, plain = found[10**5]
    yield Row("target", "all p-values, n = 100,000", 10**5, ours, "NumPy detection", plain, 10)
    yield Row(
        "target", "all p-values, n = 1,000,000", 10**6, found[10**6][0], "n = 100,000", ours, 15
    )
    jobs: list[list[Job]] = [
        [partial(ctrl_ransac, s.X, s.y) for s in tables(n)] for n in sizes[1:3]
    ]
    small, large = seconds(*jobs, repeats=3)
    yield Row("target", "no options, n = 100,000", 10**5, large, "n = 10,000", small, 15)


def peak_memory() -> Iterator[Row]:
    """The high-water mark of a fresh process, data and interpreter included. Linux only."""
    code = (
        "from run import large_job, tables; large_job(tables(10**6, 1)[0]);"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    if sys.platform == "linux":
        kib = int(subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parent))
        yield Row("memory", "peak memory, n = 1,000,000", 10**6, kib / 2**20, "1 GiB", 1, 2)


def variations() -> Iterator[Row]:
    n, samples = 10**5, tables(10**5, 3)
    sigmas = np.random.default_rng(0).uniform(0.8, 1.2, n)
    variants: dict[str, list[Job]] = {
        **{f"B = {B}": large_jobs(samples, max_trials=B) for B in (25, 400, 1000)},
        **{f"p = {p}": large_jobs(tables(n, 3, p)) for p in (1, 10, 20)},
        "one sigma per row": large_jobs(samples, sigma=sigmas),
        "shifted by 10,000, not 6": large_jobs(tables(n, 3, shift=10**4)),
        "with confidence intervals": [
            partial(lambda s: large_job(s).confidence_intervals(), s) for s in samples
        ],
    }
    base, *times = seconds(large_jobs(samples), *variants.values(), repeats=1)
    for work, value in zip(variants, times, strict=True):
        yield Row("variation", work, n, value, "B = 100, p = 5", base)


def unscreened() -> Iterator[Row]:
    for n in (1000, 4000, 16_000):
        samples, lags = tables(n, 3), range(-20, 21)
        ar1 = sparse.diags_array([0.5 ** abs(lag) for lag in lags], offsets=lags, shape=(n, n))
        variants = {"sparse AR(1) covariance": large_jobs(samples, sigma=None, cov=ar1)}
        if n <= 4000:
            variants['sigma="unknown"'] = large_jobs(samples, sigma="unknown")
        base, *times = seconds(large_jobs(samples), *variants.values(), repeats=1)
        for work, value in zip(variants, times, strict=True):
            yield Row("unscreened", f"{work}, n = {n:,}", n, value, "one sigma", base)


def command() -> Iterator[Row]:
    def process(*words: str | Path) -> list[Job]:
        return [partial(subprocess.run, words, check=True, capture_output=True)]

    (sample,), program = tables(10**5, 1), Path(sys.executable).with_name("ctrl-ransac")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        pd.DataFrame(sample.X).add_prefix("x").assign(y=sample.y).to_csv(path, index=False)
        ours, read, helped, imported = seconds(
            process(program, path, "--response", "y"),
            process(sys.executable, "-c", f"import pandas; pandas.read_csv({str(path)!r})"),
            process(program, "--help"),
            process(sys.executable, "-c", "import pandas"),
            repeats=3,
        )
    yield Row(
        "command",
        "ctrl-ransac on a 100,000-row CSV",
        10**5,
        ours,
        "a script that only reads it",
        read,
    )
    yield Row("command", "ctrl-ransac --help", 0, helped, "importing pandas", imported)


def redraws() -> Iterator[Row]:
    names = [
        "selection",
        "trial",
        "naive_null",
        "algebra",
        "truncation",
        "along_line",
        "parabola",
        "table",
        "union",
        "tie_rule",
    ]
    times = seconds(*([getattr(widgets, name)()._redraw] for name in names), repeats=5)
    yield Row(
        "widgets", "the slowest lesson widget's redraw", 0, max(times), "a third of a second", 1 / 3
    )


def main() -> int:
    rows, missed = [], False
    for measure in (
        against_sklearn,
        growth_in_rows,
        peak_memory,
        variations,
        unscreened,
        command,
        redraws,
    ):
        for row in measure():
            ratio = row.value / row.baseline
            missed |= (over := row.target is not None and ratio > row.target)
            verdict = (
                f" (target {row.target:g}: {'MISSED' if over else 'met'})" if row.target else ""
            )
            print(f"{row.work}: {row.value:.3g}, {ratio:.2f} x {row.against}{verdict}", flush=True)
            rows.append(row)
    versions = f"Python {platform.python_version()}; NumPy {np.__version__}"
    machine = f"{os.cpu_count()} {platform.machine()} cores; {versions}"
    table = pd.DataFrame(rows).assign(machine=machine)
    table.to_csv(Path(__file__).with_name("results.csv"), index=False, float_format="%.4g")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
