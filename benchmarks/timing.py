"""How the benchmarks time jobs, weigh processes, and make their tables."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

from ctrl_ransac_nb.studies.generators import Sample, simulate

Job = Callable[[], object]


class Row(NamedTuple):
    group: str
    work: str
    size: float
    value: float  # seconds, or GiB for memory
    against: str
    baseline: float
    target: float | None = None


def seconds(*groups: Sequence[Job], repeats: int, warm: bool = True) -> list[float]:
    """The median time of each group's jobs, one job to a data set. Groups take turns."""
    times: list[list[float]] = [[] for _ in groups]
    for jobs in zip(*groups, strict=True):
        for record, job in zip(times, jobs, strict=True):
            if warm:  # a first call fills the caches, which matters for a short job
                job()
            for _ in range(repeats):
                start = time.perf_counter()
                job()
                record.append(time.perf_counter() - start)
    return [median(record) for record in times]


def peak_gib(code: str) -> Iterator[float]:
    """The high-water mark of a fresh process, data and interpreter included. Linux only."""
    if sys.platform == "linux":
        code += "; print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
        done = subprocess.run(
            [sys.executable, "-c", code], cwd=Path(__file__).parent, capture_output=True, check=True
        )
        yield int(done.stdout.split()[-1]) / 2**20


def tables(
    n: int, count: int = 5, p: int = 5, shift: float = 6, share: float = 0.02
) -> list[Sample]:
    rngs = map(np.random.default_rng, range(count))
    return [simulate(n, p, rng, shift=shift, n_planted=int(share * n)) for rng in rngs]
