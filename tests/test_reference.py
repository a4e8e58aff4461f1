"""--reference: new rows from a file, judged against a history."""

import numpy as np
import pandas as pd
import pytest

from ctrl_ransac_nb import find_anomalies

RNG = np.random.default_rng(0)
TABLE = pd.DataFrame(
    {
        "day": pd.date_range("2024-01-01", periods=400),
        "shop": ["North", "South"] * 200,
        "units": RNG.integers(100, 2000, 400) * 1.0,
    }
)
TABLE["y"] = (TABLE.units * np.tile([2, 3], 200) * RNG.lognormal(0, 0.05, 400)).round(1)
TABLE.loc[370, "y"] *= 10
OLD, NEW = TABLE[:360], TABLE[360:]
GERMAN = {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y", "index": False}


@pytest.fixture
def history(tmp_path):
    OLD.to_csv(path := tmp_path / "old.csv", **GERMAN)
    return ["--reference", path]


def test_the_command_gives_pythons_answer(document, history):
    found = document(
        NEW[["y", "units", "shop", "day"]].to_csv(
            index=False, sep=";", decimal=",", date_format="%d.%m.%Y"
        ),
        *history,
        "--response",
        "y",
    )
    batch = find_anomalies(OLD.drop(columns="y"), OLD.y).judge(NEW)
    (row,) = found["verdict"]["rows"]
    assert row["row"] == 11 and row["row_p_value"] == pytest.approx(batch.p_values[10])
    assert not found["verdict"]["shifted"] and found["format_version"] == 1


@pytest.mark.parametrize(
    "flags",
    [
        ["--formula", "log(y) ~ log(units) + shop"],
        ["--response", "y", "--weights", "1 / units**2", "--error", "share"],
        ["--response", "y", "--by", "shop"],
    ],
    ids=lambda flags: flags[-2],
)
def test_with_a_formula_weights_or_groups(document, history, flags):
    text = NEW.to_csv(**GERMAN) + "05.02.2025;West;500;1000\n05.02.2025;North;;1000\n"
    verdict = document(text, *history, *flags)["verdict"]
    assert [row["row"] for row in verdict["rows"]] == [11]
    assert [row["row"] for row in verdict["not_judged"]] == [41, 42]


def test_one_row_is_read_as_the_history_was(command, history, tmp_path):
    # By itself, neither the date nor 1.500 could be read.
    text, flags = "day;shop;units;y\n03.01.2025;north;1.500;{}\n", [*history, "--response", "y"]
    assert command(text.format("3.000"), *flags, "--fail-on-anomaly")[0] == 0
    files = ["--output", tmp_path / "o.xlsx", "--report", tmp_path / "r.html"]
    code, out, _ = command(text.format("300"), *flags, "--fail-on-anomaly", *files)
    assert code == 1 and out.startswith("1 of 1 new row is an anomaly")
    back = pd.read_excel(tmp_path / "o.xlsx", engine="openpyxl").iloc[0]
    assert (back.day.month, back.units, back.anomaly) == (1, 1500, "yes")
    assert "y is missing" in command(text.format(""), *flags)[1]


def test_faults_of_the_whole_batch(command, history):
    flags = [*history, "--response", "y"]
    code, _, err = command(NEW.drop(columns="units").to_csv(**GERMAN), *flags)
    assert code == 2 and "In the new rows, there is no column 'units'" in err
    shifted = command(NEW.assign(y=(NEW.y * 1.2).round(1)).to_csv(**GERMAN), *flags)[1]
    assert shifted.startswith("The batch as a whole has shifted")
    assert "overwrite the input" in command(NEW.to_csv(**GERMAN), *flags, "--output", history[1])[2]
