"""Several responses against one, and their growth with the rows."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from timing import Job, Row, seconds

from ctrl_ransac_nb import ctrl_ransac
from ctrl_ransac_nb.studies.matching import simulate_points


def _jobs(n: int, wrong: float, columns: int | slice) -> list[Job]:
    rngs = map(np.random.default_rng, range(5))
    tables = [simulate_points(rng, n, 2, wrong=wrong) for rng in rngs]
    return [partial(ctrl_ransac, X, Y[:, columns]) for X, Y in tables]


def matched_points() -> Iterator[Row]:
    both = slice(None)
    for wrong in (0.02, 0.45):
        one, two, longer = seconds(
            _jobs(10**4, wrong, 0), _jobs(10**4, wrong, both), _jobs(10**5, wrong, both), repeats=2
        )
        work = f"two responses, {wrong:.0%} wrong"
        yield Row("points", f"{work}, n = 10,000", 10**4, two, "one response", one, 3)
        yield Row("points", f"{work}, n = 100,000", 10**5, longer, "n = 10,000", two, 15)
