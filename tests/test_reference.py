"""--reference: new rows from a file, judged against a history."""

from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from ctrl_ransac_nb import find_anomalies, read_table
from ctrl_ransac_nb.tool.cli import run

CASES = Path(__file__).with_name("files") / "cases"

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
    assert (
        code == 2 and "In the new rows (" in err and "table.dat): there is no column 'units'" in err
    )
    shifted = command(NEW.assign(y=(NEW.y * 1.2).round(1)).to_csv(**GERMAN), *flags)[1]
    assert shifted.startswith("The batch as a whole has shifted")
    assert "overwrite the input" in command(NEW.to_csv(**GERMAN), *flags, "--output", history[1])[2]


def named(found):
    return [row["row"] for row in found["verdict"]["rows"]]


def test_a_dead_feed_is_named_though_sundays_are_zero(document):
    flags = ["--response", "orders", "--reference", CASES / "dead_feed_old.csv"]
    assert named(document(CASES / "dead_feed_new.csv", *flags)) == [*range(1, 7), *range(8, 14)]
    week = pd.read_csv(CASES / "dead_feed_new.csv")[:7].assign(
        orders=[401, 410, 0, 399, 412, 405, 0]
    )
    assert named(document(week.to_csv(index=False), *flags)) == [3]


def in_berlin(table):
    return table.assign(time=pd.to_datetime(table.time, utc=True).dt.tz_convert("Europe/Berlin"))


FORMS = {
    "text": pd.read_csv,
    "read_table": read_table,
    "zone": lambda path: in_berlin(pd.read_csv(path)),
    "polars": lambda path: pl.from_pandas(in_berlin(pd.read_csv(path))),
    "arrow": lambda path: pa.Table.from_pandas(in_berlin(pd.read_csv(path))),
    "datetime": lambda path: pd.read_csv(path).assign(
        time=lambda t: pd.Series(list(map(datetime.fromisoformat, t.time)), dtype=object)
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_seasons_follow_the_local_clock(form):
    old, new = (FORMS[form](CASES / f"clock_change_{name}.csv") for name in ("old", "new"))
    bare = pd.read_csv(CASES / "clock_change_new.csv").assign(
        time=lambda t: pd.to_datetime(t.time.str[:19])
    )
    history = find_anomalies("calls ~ time", old)
    for batch in (history.judge(new), history.judge(bare)):
        assert not len(batch.rows) and not batch.shifted and not len(batch.not_judged)


def test_the_clock_change_in_the_command(document):
    flags = ["--response", "calls", "--reference", CASES / "clock_change_old.csv"]
    assert named(document(CASES / "clock_change_new.csv", *flags)) == []


def test_arrow_days_and_the_last_day_of_time(command, document, history):
    days = OLD.day.astype(pd.ArrowDtype(pa.date32()))
    assert np.allclose(
        *(
            find_anomalies(OLD.drop(columns="y").assign(day=d), OLD.y).p_values
            for d in (days, OLD.day)
        )
    )
    text = NEW.to_csv(**GERMAN) + "31.12.9999;North;500;1000\n"
    (row,) = document(text, *history, "--response", "y")["verdict"]["not_judged"]
    assert row["row"] == 41 and row["reason"] == "day is far outside the history's range"
    assert 371 in named(
        document(TABLE.to_csv(**GERMAN) + "31.12.9999;North;500;1000\n", "--response", "y")
    )


def test_a_row_that_the_formula_refuses_is_not_judged(document, history):
    text = NEW.to_csv(**GERMAN) + "05.02.2025;North;2100;4200\n"
    found = document(text, *history, "--formula", "y ~ bs(units, df=4) + shop")
    assert named(found) == [11] and found["verdict"]["not_judged"][-1]["row"] == 41


def test_a_crash_has_its_own_exit_code(command, monkeypatch):
    monkeypatch.setattr(run, "read_sheet", lambda *_: {}["oops"])
    code, out, err = command("y\n1\n", "--response", "y", "--fail-on-anomaly")
    assert (code, out) == (3, "") and "KeyError('oops')" in err and len(err.splitlines()) == 1


def test_each_file_has_its_own_sheet_and_header(command, document, tmp_path):
    with pd.ExcelWriter(book := tmp_path / "book.xlsx") as writer:
        OLD.to_excel(writer, sheet_name="old", startrow=3, index=False)
        NEW.to_excel(writer, sheet_name="new", index=False)
    flags = ["--response", "y", "--reference", book]
    assert named(
        document(NEW.to_csv(index=False), *flags, "--sheet", "old", "--header-row", 4)
    ) == [11]
    assert named(document(book, *flags, "--sheet", "new", "--reference-sheet", "old")) == [11]
    code, _, err = command(NEW.to_csv(index=False), *flags, "--sheet", "odl")
    assert code == 2 and f"In the history ({book})" in err and "no sheet 'odl'" in err


@pytest.mark.parametrize("spelling", [str, lambda flag: str(flag).upper()])
def test_a_boolean_matches_its_text(document, tmp_path, spelling):
    old, new = (t.assign(shop=t.shop == "North") for t in (OLD, NEW))
    old.to_parquet(tmp_path / "old.parquet"), new.to_parquet(tmp_path / "new.parquet", index=False)
    old_text, new_text = (t.assign(shop=t.shop.map(spelling)) for t in (old, new))
    (
        old_text.to_csv(tmp_path / "old.csv", index=False),
        new_text.to_csv(tmp_path / "new.csv", index=False),
    )
    for first, later in (("old.parquet", "new.csv"), ("old.csv", "new.parquet")):
        found = document(tmp_path / later, "--response", "y", "--reference", tmp_path / first)
        assert named(found) == [11] and not found["verdict"]["not_judged"]
    for first, later in ((old, new_text), (old_text, new)):
        assert find_anomalies("y ~ units * shop", first).judge(later).rows.tolist() == [10]


def test_lists_and_structs_that_are_not_used_do_no_harm(document, tmp_path):
    nested = pl.from_pandas(TABLE).with_columns(
        tags=pl.concat_list("units", "y"), both=pl.struct("shop", "y")
    )
    for table in (nested, nested.to_arrow(), nested.to_pandas()):
        assert find_anomalies("y ~ units * shop", table[:360]).judge(table[360:]).rows.tolist() == [
            10
        ]
    nested.write_parquet(path := tmp_path / "nested.parquet")
    assert named(
        document(path, "--formula", "y ~ units * shop", "--output", tmp_path / "o.xlsx")
    ) == [371]
    with pytest.raises(ValueError, match="'tags' holds lists or records"):
        find_anomalies("y ~ tags", nested)
