"""Calls and commands still give what each release gave. Fields may be added, but none changed.

Each file in `released/` is that release's own output. To record one, install the release and run
this file as a script, with the commit as its argument. Sentences for people are not held.
"""

import contextlib
import csv
import io
import json
import shlex
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.linear_model import RANSACRegressor

from ctrl_ransac_nb import (
    CtrlRANSACRegressor,
    audit_ransac,
    certify,
    ctrl_ransac,
    find_anomalies,
    load_dataset,
    read_table,
    scan_table,
    selective_test,
)
from ctrl_ransac_nb.changes import change_points, step_contrast
from ctrl_ransac_nb.cli.command import main
from ctrl_ransac_nb.clusters import cluster_contrast, k_means
from ctrl_ransac_nb.polyhedra import lasso_signs

RECORDS, FILES = (Path(__file__).with_name(name) for name in ("released", "files"))
NAMES = ["hills", "stackloss", "mtcars", "starsCYG", "telef"]
HILLS = load_dataset("hills")


def table(n, p=3, levels=0):
    rng = np.random.default_rng(n)
    X = pd.DataFrame(rng.normal(size=(n, p))).add_prefix("x")
    y = X.sum(axis=1) + rng.normal(size=n) + 7 * (np.arange(n) % 50 == 3)
    for column in range(levels):
        X[f"kind{column}"] = rng.choice(list("abcde"), n, p=[0.6, 0.3, 0.05, 0.03, 0.02])
    return X, y


def audit(X, y, sigma=None, **settings):
    return audit_ransac(RANSACRegressor(random_state=0, **settings).fit(X, y), X, y, sigma=sigma)


LAGS = np.abs(np.subtract.outer(range(35), range(35)))
OPTIONS = {
    "sigma": {"sigma": 5.0, "random_state": 3},
    "sigma per row": {"sigma": np.linspace(3, 9, 35)},
    "cov": {"cov": 25 * 0.5**LAGS},
    "unknown": {"sigma": "unknown", "residual_threshold": 15},
    "equal tails": {"tails": "equal", "alpha": 0.01},
    "origin": {"fit_intercept": False, "min_samples": 5, "max_trials": 30},
    **{m: {"method": m, "max_trials": 10} for m in ("recursion", "line_search", "oc")},
}
CALLS = {
    **{name: lambda name=name: ctrl_ransac(*load_dataset(name)) for name in NAMES},
    **{name: lambda o=options: ctrl_ransac(*HILLS, **o) for name, options in OPTIONS.items()},
    "screened": lambda: ctrl_ransac(*table(20_000)),
    "rare levels": lambda: ctrl_ransac(*table(400, levels=6)),
    "audit": lambda: audit(*HILLS),
    "long audit": lambda: audit(*table(2500), sigma=1.0),
    "squared audit": lambda: audit(*table(300), loss="squared_error"),
    "fixed audit": lambda: audit(*table(1500), residual_threshold=2.5),
    "estimator": lambda: CtrlRANSACRegressor(min_samples=0.2).fit(*HILLS).result_,
}
COMMANDS = [f"--example {name} --format json" for name in NAMES] + [
    "--example hills --format csv",
    "--example hills --format json --sigma 5 --seed 2 --trials 40 --tails equal --alpha 0.1",
    "--example hills --format json --sigma unknown --threshold 15",
    "--example hills --format json --features climb --no-intercept --min-samples 4 --method oc",
    "--example mtcars --format json --features wt cyl --categorical cyl",
]
RACES, ENGEL = (data.X.join(data.y) for data in (HILLS, load_dataset("engel")))
MIXED = table(120, levels=2)[0].assign(
    day=pd.date_range("2024-01-01", periods=120), y=table(120)[1]
)
CALLS |= {
    "formula": lambda: ctrl_ransac("log(time) ~ dist * climb", RACES),
    "formula with dates": lambda: ctrl_ransac("y ~ x0 + I(x1**2) + day + C(kind0)", MIXED),
    "weights": lambda: ctrl_ransac("foodexp ~ income", ENGEL, weights="1 / income**2"),
    "long unknown": lambda: ctrl_ransac(*table(900), sigma="unknown", residual_threshold=3),
    "long cov": lambda: ctrl_ransac(*table(1500), cov=banded(1500), residual_threshold=3),
}
CERTIFICATES = {
    **{f"certify {name}": lambda name=name: certify(*load_dataset(name)) for name in NAMES},
    "certify sigma": lambda: certify(*HILLS, sigma=5.0, alpha=0.01, fit_intercept=False),
    "certify weights": lambda: certify("foodexp ~ income", ENGEL, weights="1 / income**2"),
    "certify dot": lambda: certify("y ~ . - 1", MIXED),
    "certify dates": lambda: certify(MIXED.drop(columns="y"), MIXED.y),
    "certify long": lambda: certify(*table(20_000)),
    "certify levels": lambda: certify(*table(400, levels=6)),
    "beside": lambda: ctrl_ransac(*HILLS).certificate,
}
COMMANDS += [
    "--example hills --format json --test certificate",
    "--example hills --format json --test selective",
    "--example hills --format json --test both --jobs 1",
    "--example hills --format csv --test certificate",
    "--example engel --format json --formula 'log(foodexp) ~ log(income)'",
    "--example engel --format json --weights '1 / income**2'",
    "FILES/groups.csv --response y --by sensor --format json",
    "FILES/groups.csv --response y --by sensor --format csv",
    "FILES/groups.csv --response y --by sensor --output OUT",
    "FILES/total_then_average.csv --response y --sigma 1 --output OUT",
    "FILES/month_year.csv --response y --format json",
    "--example hills --output OUT",
]
READS = ["merged_category.xlsx", "two_digit_year.csv", "units_row.csv", "counter_No.csv"]
READS += ["cases/clock_change_new.csv", "cases/kept_cells.csv"]

# The verdict's fitted values may get better, so only its fields and its clear answers are held.
CURVED = table(300)[0].assign(y=lambda t: np.exp(t.x0 / 2 + table(300, p=1)[0].x0[::-1].values / 9))
CURVED.loc[[20, 280], "y"] *= 30
SENSORS = pd.read_csv(FILES / "groups.csv")
VERDICTS = {
    "verdict hills": lambda: find_anomalies(*HILLS),
    "verdict telef": lambda: find_anomalies(*load_dataset("telef")),
    "verdict sigma": lambda: find_anomalies(*HILLS, sigma=5.0, alpha=0.01),
    "verdict formula": lambda: find_anomalies("y ~ x0 + x1", CURVED, cautious=True),
    "verdict column": lambda: find_anomalies([5.0] * 99 + [50]),
    "batch": lambda: find_anomalies("y ~ x0", CURVED[:250]).judge(CURVED[250:], error="share"),
    "batch with gaps": lambda: find_anomalies(*HILLS).judge([[5, 900], [None, 900]], [400, 40]),
    "verdict groups": lambda: find_anomalies("y ~ x", SENSORS, by="sensor"),
}
VERDICT_COMMANDS = [
    "--example hills --format json --test verdict",
    "--example hills --format json --cautious --alpha 0.2 --features dist",
    "FILES/cases/invoice_rule.csv --response y --format json",
    "FILES/cases/weekdays.csv --response y --format json",
    "FILES/groups.csv --response y --by sensor --format json --test verdict",
    "FILES/cases/weekdays.csv --response y --reference FILES/cases/weekdays.csv --format json",
    "FILES/cases/house_prices.csv --response y --format csv --test verdict",
    "FILES/cases/house_prices.csv --response y --output OUT",
    "FILES/groups.csv --response y --by sensor --reference FILES/groups.csv --output OUT",
]
FITTED = {"expected", "low", "high", "usual_low", "usual_high", "anomaly_p_value", "row_p_value"}
FITTED |= {"summary", "nearest_misses", "odd_feature", "basis"}


NOISE = np.random.default_rng(0).normal(size=(35, 6))
DESIGN, SIGNAL = NOISE[:, :5], NOISE[:, 5] + 0.7 * NOISE[:, 0]
STEPS = NOISE[:20, 5] + 2.0 * (np.arange(20) > 11)


def winner(**options):
    return selective_test(np.argmax, SIGNAL, lambda best: np.eye(35)[best], **options)


SELECTIONS = {
    "winner": lambda: winner(sigma=1),
    "winner, equal tails": lambda: winner(sigma=np.linspace(0.5, 2, 35), tails="equal"),
    "winner, cov": lambda: winner(cov=0.5**LAGS),
    "winner, grid": lambda: winner(sigma=1, method="grid", max_steps=50_000),
    "lasso": lambda: selective_test(
        lambda y: lasso_signs(DESIGN, y, 8.0),
        SIGNAL,
        lambda signs: np.linalg.pinv(DESIGN[:, signs != 0])[0],
        sigma=1,
    ),
    "change point": lambda: selective_test(
        lambda y: change_points(y, 2), STEPS, lambda cuts: step_contrast(20, cuts, 1), sigma=1
    ),
    "clusters": lambda: selective_test(
        lambda Y: k_means(Y, [0, 1]),
        NOISE[:12, :2],
        lambda labels: cluster_contrast(labels, 2, 0),
        sigma=1,
    ),
}


def parcels(cells=()):
    """Four sizes that go together, with these cells written over."""
    rng = np.random.default_rng(0)
    sizes = rng.uniform(20, 60, (200, 1)) * [1, 0.6, 0.4, 2] * rng.normal(1, 0.02, (200, 4))
    frame = pd.DataFrame(sizes.round(1), columns=["length", "width", "depth", "girth"])
    for (row, column), value in dict(cells).items():
        frame.loc[row, column] = value
    return frame


# A scan's suspects may change too, so only its anomalies are held.
SLIPS = {(3, "width"): -25.0, (50, "length"): 410.0}
SCANS = {
    "scan sound": lambda: scan_table(parcels()),
    "scan slips": lambda: scan_table(parcels(SLIPS)),
    "scan options": lambda: scan_table(
        parcels(SLIPS), columns=["length", "depth", "girth"], alpha=0.01, cautious=True, n_jobs=1
    ),
    "scan groups": lambda: scan_table(parcels(SLIPS).assign(site=["a", "b"] * 100), by="site"),
    "scan code": lambda: scan_table(parcels({(row, "depth"): -9999 for row in range(0, 200, 7)})),
}
SCAN_COMMANDS = ["--format json", "--format csv", "--output OUT"]


def banded(n):
    return sparse.diags_array(
        [0.5 ** abs(k) for k in range(-20, 21)], offsets=range(-20, 21), shape=(n, n)
    )


def certificate(name):
    found = CERTIFICATES[name]()
    return {
        "rows": found.to_frame()[:12].to_dict("list"),
        "certified": found.certified.tolist(),
        "labels": list(map(str, found.labels[:12])),
        "coef": dict(zip(found.feature_names, found.coef.tolist(), strict=True)),
        "intercept": found.intercept,
        "checks": {name: check.passed for name, check in found.checks.items()},
        "texts": all(isinstance(text, str) for text in found.notes)
        and all(isinstance(check.message, str) for check in found.checks.values()),
    }


def read(name):
    return json.loads(read_table(FILES / name).to_json(orient="split", date_format="iso"))


def verdict(name):
    found = VERDICTS[name]()
    frame = found.to_frame()
    return {
        "rows": found.rows.tolist(),
        "labels": list(map(str, found.labels)),
        "alpha": found.alpha,
        "n_p_values": len(found.p_values),
        "kinds": {column: frame[column].dtype.kind for column in frame},
        "frame": frame[["position", "value", "basis", "anomaly"]].to_dict("list"),
        "attributes": attributes(found),
    }


def call(name):
    result = CALLS[name]()
    some = slice(None, None, len(result.anomalies) // 12 + 1)
    found = {"rows": result.to_frame()[some].to_dict("list"), "flagged": len(result.anomalies)}
    found |= {"coef": [result.intercept, *result.coef], "threshold": result.residual_threshold}
    found |= {"confirmed": len(result.confirmed), "subsets": int(result.subsets.sum())}
    if result.noise != "unknown":
        found["intervals"] = result.confidence_intervals()[some].tolist()
    if len(result.anomalies):
        found["region"] = np.clip(result.region(result.anomalies[0]), -1e6, 1e6).tolist()
    return found


def attributes(found):
    return dict.fromkeys(name for name in dir(found) if not name.startswith("_"))


def selection(name):
    test = SELECTIONS[name]()
    numbers = ["statistic", "std_error", "p_value", "log_p_value", "naive_p_value"]
    reach = abs(test.statistic) + 20 * test.std_error  # the region is promised only this far
    ends = np.ravel(test.region)
    return {name: getattr(test, name) for name in [*numbers, "tails", "exact"]} | {
        "answer": np.asarray(test.answer).tolist(),
        "intervals": [list(test.confidence_interval()), list(test.confidence_interval(0.8))],
        "region": ends[np.abs(ends) < reach].tolist(),
        "attributes": attributes(test),
    }


def scan(name):
    found = SCANS[name]()
    frame = found.to_frame(all_cells=True)
    return {
        "rows": found.rows.tolist(),
        "labels": found.labels.tolist(),
        "alpha": found.alpha,
        "columns": dict.fromkeys(frame),
        "cells": clear_cells(frame, "position"),
        "attributes": attributes(found),
    }


def clear_cells(frame, row):
    anomalies = frame[frame.status == "anomaly"].sort_values([row, "column"])
    return anomalies[[row, "column", "value"]].to_dict("list")


def scan_command(flags):
    with tempfile.TemporaryDirectory() as folder:
        parcels(SLIPS).to_csv(path := Path(folder, "parcels.csv"), index=False)
        found = printed(f"{shlex.quote(str(path))} {flags}")
    if "OUT" in flags:
        marked = [row for row, text in enumerate(found["findings"]) if "Anomaly" in str(text)]
        return {"columns": dict.fromkeys(found), "marked": marked, "width": found["width"][:5]}
    listed = found["cells"] if "json" in flags else {name: found[name] for name in found["header"]}
    return {
        "fields": {name: type(value).__name__ for name, value in found.items()},
        "format_version": found.get("format_version"),
        "columns": dict.fromkeys(cells := pd.DataFrame(listed)),
        "cells": clear_cells(cells, "row"),
    }


def without_sentences(fields):
    return fields | {
        name: type(fields[name]).__name__ for name in {"notes", "message"} & set(fields)
    }


def printed(line):
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(out := io.StringIO()):
        target = Path(folder, "out.csv")
        words = [
            w.replace("FILES", str(FILES)).replace("OUT", str(target)) for w in shlex.split(line)
        ]
        assert main(words) == 0
        if target.exists():
            return pd.read_csv(target).to_dict("list")
    if "json" in line:
        return json.loads(out.getvalue().replace(str(FILES), ""), object_hook=without_sentences)
    columns = pd.read_csv(io.StringIO(out.getvalue())).to_dict("list")
    return {"header": next(csv.reader(io.StringIO(out.getvalue())))[:12], **columns}


def without_fit(found, names=FITTED):
    if isinstance(found, list):
        return [without_fit(item, names) for item in found]
    if not isinstance(found, dict):
        return found
    inner = {"verdict": FITTED | {"p_value"}}
    return {
        name: type(value).__name__ if name in names else without_fit(value, inner.get(name, names))
        for name, value in found.items()
    }


def command(line):
    return without_fit(printed(line))


def assert_kept(found, released):
    if isinstance(released, dict):
        for name in released:
            assert_kept(found[name], released[name])
    elif isinstance(released, list):
        for pair in zip(found, released, strict=True):
            assert_kept(*pair)
    elif isinstance(released, float):
        assert found == pytest.approx(released, rel=1e-7, abs=0, nan_ok=True)
    else:
        assert found == released


ASK = {
    name: ask
    for ask, names in {
        call: CALLS,
        certificate: CERTIFICATES,
        command: COMMANDS + VERDICT_COMMANDS,
        read: READS,
        verdict: VERDICTS,
        selection: SELECTIONS,
        scan: SCANS,
        scan_command: SCAN_COMMANDS,
    }.items()
    for name in names
}
RELEASES = [json.loads(path.read_text()) for path in sorted(RECORDS.glob("*.json"))]


def corrected(name, released):
    """A release's answer, with the two entries that were wrong in it put right."""
    if "--cautious --alpha 0.2" in name and "suspects" in released["verdict"]:
        # Two Breweries was a suspect, though it lay inside the range that was shown for it.
        suspects = [row for row in released["verdict"]["suspects"] if row["row"] != 33]
        return released | {"verdict": released["verdict"] | {"suspects": suspects}}
    if "--reference FILES/groups.csv" in name:
        # Row 11 is an anomaly of its history. It was missed, as the log of a sound value that is
        # near 0 lay further out.
        right = {"anomaly": "yes", "suspect": np.nan}
        mended = {n: [*x[:10], right[n], *x[11:]] for n, x in released.items() if n in right}
        return released | mended
    return released


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", ASK)
def test_the_answer_is_the_released_one(name):
    found, answers = ASK[name](name), [release[name] for release in RELEASES if name in release]
    assert answers
    for released in answers:
        assert_kept(found, corrected(name, released))


if __name__ == "__main__":
    lines = [f"{json.dumps(name)}: {json.dumps(ask(name))}" for name, ask in ASK.items()]
    (RECORDS / f"{sys.argv[1]}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
