"""The whole command on files, against scripts that only read them with pandas."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from timing import Job, Row, peak_gib, seconds, tables

PROGRAM = Path(sys.executable).with_name("ctrl-ransac")


def process(*words: str | Path) -> list[Job]:
    return [partial(subprocess.run, words, check=True, capture_output=True)]


def labelled(n: int) -> pd.DataFrame:
    """Six columns: a name, four features and the response, at full precision."""
    (sample,) = tables(n, 1, p=4)
    table = pd.DataFrame(sample.X, pd.Index([f"item {i}" for i in range(n)], name="name"))
    return table.add_prefix("x").assign(y=sample.y)


def command() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for n, kind, target in ((200_000, "csv", 6), (10**6, "csv", 12), (10**5, "excel", 1)):
            path = Path(folder, "table.csv" if kind == "csv" else "table.xlsx")
            getattr(labelled(n), f"to_{kind}")(path)
            ours, read = seconds(
                process(PROGRAM, path, "--response", "y"),
                process(sys.executable, "-c", f"import pandas; pandas.read_{kind}({str(path)!r})"),
                repeats=1 if kind == "excel" else 3,
                warm=False,
            )
            work = f"ctrl-ransac on {n:,} rows of {path.suffix[1:]}"
            yield Row("command", work, n, ours, f"pandas.read_{kind}", read, target)
            if n == 10**6:
                (alone,) = seconds(
                    process(PROGRAM, path, "--response=y", "--test=verdict"), repeats=3, warm=False
                )
                yield Row(
                    "command", f"{work}, --test verdict", n, alone, "pandas.read_csv", read, 8
                )
                code = (
                    f"from ctrl_ransac_nb.cli.command import main; main([{str(path)!r}, "
                    "'--response=y'])"
                )
                yield from (Row("memory", work, n, gib, "1 GiB", 1, 1) for gib in peak_gib(code))
    helped, imported = seconds(
        process(PROGRAM, "--help"), process(sys.executable, "-c", "import pandas"), repeats=3
    )
    yield Row("command", "ctrl-ransac --help", 0, helped, "importing pandas", imported)


def groups() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        labelled(50_000).assign(batch=np.arange(50_000) // 50).to_csv(
            path := Path(folder, "table.csv")
        )
        start = (PROGRAM, path, "--response", "y")
        whole, two, one = seconds(
            process(*start),
            process(*start, "--by=batch"),
            process(*start, "--by=batch", "--jobs=1"),
            repeats=1,
            warm=False,
        )
    yield Row(
        "command", "--by, 1,000 groups of 50 rows", 50_000, two, "one fit to all rows", whole, 4
    )
    yield Row("jobs", "--by, 1,000 groups of 50 rows", 50_000, two, "one worker", one)
