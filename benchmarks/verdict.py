"""find_anomalies and judge: against ctrl_ransac, against peers, and with many levels."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from timing import Row, peak_gib, seconds, tables

from ctrl_ransac_nb import ctrl_ransac, find_anomalies
from ctrl_ransac_nb.base.array_types import Floats
from ctrl_ransac_nb.studies.real_tables import by_forest, by_outliertree


def with_levels(n: int) -> tuple[pd.DataFrame, Floats]:
    """The usual table, and a column of 300 levels that each have their own effect."""
    (sample,), rng = tables(n, 1), np.random.default_rng(1)
    codes = rng.integers(300, size=n)
    X = pd.DataFrame(sample.X).add_prefix("x").assign(shop=pd.Categorical(codes))
    return X, sample.y + rng.normal(scale=3, size=300)[codes]


def verdict() -> Iterator[Row]:
    samples = tables(200_000, 3)
    ours, theirs = seconds(
        *([partial(call, s.X, s.y) for s in samples] for call in (find_anomalies, ctrl_ransac)),
        repeats=1,
    )
    yield Row("verdict", "find_anomalies, n = 200,000", 200_000, ours, "ctrl_ransac", theirs, 4)

    (both,) = tables(200_000, 1)
    order = np.random.default_rng(0).permutation(200_000)
    old, new = ((both.X[rows], both.y[rows]) for rows in np.split(order, 2))
    fitting, judging = seconds(
        [partial(find_anomalies, *old)], [partial(find_anomalies(*old).judge, *new)], repeats=3
    )
    yield Row("verdict", "judge, n = 100,000", 10**5, judging, "fitting the history", fitting, 1)

    X, y = pd.DataFrame(old[0]).add_prefix("x"), old[1]
    calls = (find_anomalies, by_outliertree, by_forest)
    ours, *peers = seconds(*([partial(call, X, y)] for call in calls), repeats=1, warm=False)
    for name, theirs in zip(("outliertree", "a random forest"), peers, strict=True):
        yield Row("verdict", "find_anomalies, n = 100,000", 10**5, ours, name, theirs, 1)

    (X, y), (plain,) = with_levels(20_000), tables(20_000, 1)
    ours, without = seconds(
        [partial(find_anomalies, X, y)], [partial(find_anomalies, plain.X, plain.y)], repeats=3
    )
    work = "find_anomalies, n = 20,000, 300 levels"
    yield Row("verdict", work, 20_000, ours, "without that column", without, 5)

    for work, n, code in [
        ("find_anomalies, n = 1,000,000", 10**6, "s, = tables(10**6, 1); find_anomalies(s.X, s.y)"),
        (
            "find_anomalies, n = 200,000, 300 levels",
            200_000,
            "find_anomalies(*with_levels(200_000))",
        ),
    ]:
        for gib in peak_gib(f"from verdict import *; {code}"):
            yield Row("memory", work, n, gib, "1 GiB", 1, 2)
