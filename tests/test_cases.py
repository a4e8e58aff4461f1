"""The default command on tables that are curved, skewed, seasonal, coded or exact."""

import csv
import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ctrl_ransac_nb import certify, load_dataset
from ctrl_ransac_nb.base import limits

FILES = Path(__file__).with_name("files")
RIGHT = {
    "cases/counts.csv": [],
    "cases/december.csv": [36],
    "cases/weekdays.csv": [45],
    "cases/solar.csv": [61],
    "cases/solar_standby.csv": [61],
    "cases/product_codes.csv": [8],
    "cases/invoice_rule.csv": [31],
    "cases/wrong_cell.csv": [40, 90],
    "kinds/postcodes.csv": [5],
    "kinds/months_as_digits.csv": [5],
}


def named(found):
    return [row["row"] for row in found["verdict"]["rows"]]


@pytest.mark.parametrize("name", RIGHT)
def test_the_right_rows_are_named(document, name):
    found = document(FILES / name, "--response", "y")
    assert named(found) == RIGHT[name]
    assert not any(row["low"] <= row["value"] <= row["high"] for row in found["verdict"]["rows"])


def test_what_is_said_of_them(command, document):
    def said(name):
        return " ".join(command(FILES / "cases" / name, "--response", "y")[1].split())

    assert "The rule is y = net + tax." in said("invoice_rule.csv")
    assert said("wrong_cell.csv").count("odd feature") == 1
    assert "Row 40 has an odd feature, which may be the wrong cell: height" in said(
        "wrong_cell.csv"
    )
    assert "RANSAC p" in said("wrong_cell.csv") and "RANSAC p" not in said("counts.csv")
    assert "nearest miss" in said("counts.csv") and "--test certificate" in said("counts.csv")
    assert "65 rows have exactly y = 0." in said("solar.csv")
    dose = document(FILES / "cases/dose.csv", "--response", "y")["verdict"]
    assert [row["row"] for row in dose["rows"] or dose["nearest_misses"][:1]] == [17]


def test_flags_of_the_verdict(command, document, tmp_path):
    sales, flags = FILES / "cases/weekdays.csv", ["--response", "y"]
    alone = document(sales, *flags, "--test", "verdict")
    assert alone["verdict"] == document(sales, *flags)["verdict"] and not alone["anomalies"]
    assert command(sales, *flags, "--fail-on-anomaly")[0] == 1
    assert command(FILES / "cases/counts.csv", *flags, "--fail-on-anomaly")[0] == 0
    out = command(sales, *flags, "--test=verdict", "--format=csv", "--output", tmp_path / "o.csv")[
        1
    ]
    assert [(row["row"], row["anomaly"]) for row in csv.DictReader(io.StringIO(out))] == [
        ("45", "True")
    ]
    back = pd.read_csv(tmp_path / "o.csv")
    assert (
        np.flatnonzero(back.anomaly == "yes").tolist() == [44] and back.usual_low[44] > back.y[44]
    )


def test_a_lost_zero_among_scattered_prices_heads_the_list(document):
    verdict = document(FILES / "cases/house_prices.csv", "--response", "y")["verdict"]
    first = verdict["suspects"][0]
    assert not verdict["rows"] and first["row"] == 123 and first["p_value"] < 0.1


def test_groups_share_the_verdicts_alpha(document):
    table = pd.read_csv(FILES / "groups.csv")
    alone = document(table[table.sensor == "A"].to_csv(index=False), "--formula", "y ~ x")
    found = document(FILES / "groups.csv", "--response", "y", "--by", "sensor")
    assert named(found) == [11] and found["verdict"]["suspects"][0]["row"] == 76
    shared, own = (one["verdict"]["rows"][0]["p_value"] for one in (found, alone))
    assert shared == pytest.approx(4 * own)


@pytest.mark.parametrize(
    ("text", "words"), [("x,y\n1,2\n2,5\n", "too small"), ("y\n" + "4\n" * 30, "too flat")]
)
def test_a_table_that_cannot_be_judged_says_so(command, tmp_path, text, words):
    code, out, _ = command(text, "--response", "y", "--report", tmp_path / "r.html")
    assert code == 0 and out.startswith("No row could be judged") and words in out


def test_the_verdict_is_given_where_the_linear_tests_are_too_large(command, monkeypatch):
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"shop": [f"s{i % 80}" for i in range(2000)], "y": rng.normal(size=2000)})
    table.loc[7, "y"] = 30
    monkeypatch.setattr(limits, "MAX_CELLS", 10**5)
    code, out, _ = command(table.to_csv(index=False), "--response", "y")
    assert code == 0 and out.startswith("1 of 2,000 rows is an anomaly")
    assert "are left out. They need 2,000 rows by 79 columns" in " ".join(out.split())


NAMES = [
    "n_jobs",
    "a`+open('ran','w').close()+`b",
    "$(touch ran)",
    'it\'s "x"',
    "a + b ~ c!",
    "x\\",
]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
def test_a_suggested_flag_goes_through_a_shell_and_runs_no_name(command, document, tmp_path):
    X, y = load_dataset("engel")
    expected = certify(np.log(X), np.log(y)).coef[0]
    for name in NAMES:
        text = X.join(y).rename(columns={"income": name}).to_csv(index=False)
        out = command(text, "--response", "foodexp", "--test", "certificate")[1]
        weights, formula = (
            subprocess.run(
                ["sh", "-c", f"printf '%s\\n' {line}"], cwd=tmp_path, capture_output=True, text=True
            ).stdout.splitlines()
            for line in out.splitlines()
            if line.startswith("    --")
        )
        found = document(text, *formula, "--test", "certificate")
        assert list(found["coef"].values()) == [pytest.approx(expected)], name
        found = document(text, "--response", "foodexp", *weights, "--test", "certificate")
        assert found["checks"]["spread"]["passed"], name
    assert not (tmp_path / "ran").exists() and not Path("ran").exists()


def test_python_is_never_told_of_a_flag():
    said = repr(certify(*load_dataset("engel")))
    assert 'weights="1 / income**2"' in said and "--" not in said
