"""Series: events, suspects, awkward times, several series in a file, and new readings."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from ctrl_ransac_nb import find_anomalies

CASES = Path(__file__).with_name("files") / "cases"
RIGHT = {
    "level_shifts watts": ([58, 145, 271, 566], {"spike": 4, "shift": 5}),
    "resetting_counter kwh": ([455, 1028, 1655, 1896], {"spike": 4, "shift": 2}),
    "month_end loaded": ([211, 427, 573], {"spike": 3}),
    "dry_climate mm": ([22, 607], {"spike": 2}),
}


def walk(n=1500, seed=0):
    values = 500 + np.random.default_rng(seed).normal(size=n).cumsum()
    return pd.DataFrame({"time": pd.date_range("2025-01-06", periods=n, freq="h"), "y": values})


def spans(found):
    return sorted(map(tuple, found.events[["kind", "first", "last"]].to_numpy()))


@pytest.mark.parametrize("case", RIGHT)
def test_the_right_rows_and_events(document, case):
    (name, response), (rows, kinds) = case.split(), RIGHT[case]
    verdict = document(CASES / f"{name}.csv", "--response", response)["verdict"]
    assert [row["row"] for row in verdict["rows"]] == rows and not verdict["suspects"]
    assert (
        pd.Series([event["kind"] for event in verdict["events"]]).value_counts().to_dict() == kinds
    )


def test_a_stuck_sensor_is_one_line(command):
    out = command(CASES / "stuck_sensor.csv", "--response", "temp")[1]
    assert "stuck at 11.03 from 18 June 2025 17:00 to 20 June 17:00 (rows 426 to 474)" in out
    assert len(out.splitlines()) < 15
    table = pd.read_csv(CASES / "stuck_sensor.csv")
    for verdict in (find_anomalies(table.time, table.temp), find_anomalies("temp ~ time", table)):
        assert spans(verdict) == [("stuck", 425, 473)]
        assert verdict.not_judged.index.tolist() == np.flatnonzero(table.temp.isna()).tolist()


def test_a_long_fault_is_one_event():
    table = walk(5000)
    table.loc[2000:2299, "y"] += 400
    verdict = find_anomalies("y ~ time", table)
    assert spans(verdict) == [("run", 2000, 2299)] and len(verdict.rows) == 300
    assert len(str(verdict).splitlines()) < 12


def test_uneven_repeated_and_shuffled_times():
    table, rng = walk(3000), np.random.default_rng(1)
    table.loc[700, "y"] += 25
    table = table[(rng.random(3000) < 0.6) | (table.index == 700)].drop(
        range(1500, 1900), errors="ignore"
    )
    table = pd.concat([table, table[::40].set_axis(table.index[::40] + 5000)])
    ordered, shuffled = (
        find_anomalies("y ~ time", t) for t in (table, table.sample(frac=1, random_state=0))
    )
    assert ordered.labels.tolist() == shuffled.labels.tolist() == [700]
    assert np.allclose(np.sort(ordered.p_values), np.sort(shuffled.p_values))


@pytest.mark.parametrize("by", [None, "site"])
def test_several_series_in_one_table(by):
    table = pd.concat(
        [walk(600, seed).assign(site="abc"[seed]) for seed in range(3)], ignore_index=True
    )
    table.loc[800, "y"] += 20
    table = table.sort_values("time")
    verdict = find_anomalies(table.drop(columns="y"), table.y, by=by)
    assert verdict.labels.tolist() == table.index[verdict.events.peak].tolist() == [800]


def test_a_rising_number_and_another_feature():
    table = walk().assign(step=np.arange(1500), x=np.random.default_rng(2).normal(size=1500))
    table["y"] += 15 * (table.index == 300)
    assert find_anomalies("y ~ step", table).rows.tolist() == [300]
    assert find_anomalies("y ~ time + x", table.assign(y=table.y + 9 * table.x)).rows.tolist() == [
        300
    ]


@pytest.mark.parametrize("wanders", [True, False])
@pytest.mark.parametrize("start", [0, 30])
def test_a_shift_in_new_rows_is_said_once(wanders, start):
    table = walk(1100)
    table["y"] = table.y if wanders else 500 + table.y.diff().fillna(0)
    history, new = find_anomalies("y ~ time", table[:1000]), table[1000:].copy()
    clean = history.judge(new)
    assert not clean.shifted
    new.loc[1000 + start :, "y"] += 40
    new.loc[1070, "y"] += 20
    batch = history.judge(new)
    assert batch.shifted and set(spans(batch)) - set(spans(clean)) == {
        ("shift", start, start),
        ("spike", 70, 70),
    }
    assert set(batch.rows) - set(clean.rows) == {70}


def test_clean_new_rows_of_a_walk_seldom_alarm():
    walks = (walk(550, seed) for seed in range(30))
    alarms = sum(len(find_anomalies("y ~ time", w[:500]).judge(w[500:]).rows) > 0 for w in walks)
    assert stats.binomtest(alarms, 30, 0.05, "greater").pvalue > 0.01


def test_one_new_reading_is_judged_against_the_last_ones():
    table = walk(1001)
    history, new = find_anomalies("y ~ time", table[:1000]), table[1000:]
    assert [len(history.judge(new.assign(y=new.y + step)).rows) for step in (0, 12)] == [0, 1]


def test_exit_codes(command, tmp_path):
    table = walk(400)
    table.loc[350:, "y"] += 40
    text, flags = table.to_csv(index=False), ["--response", "y"]
    assert [command(text, *flags, f"--fail-on-{what}")[0] for what in ("anomaly", "suspect")] == [
        0,
        1,
    ]
    table[:340].to_csv(old := tmp_path / "old.csv", index=False)
    assert (
        command(table[340:].to_csv(index=False), *flags, "--reference", old, "--fail-on-anomaly")[0]
        == 1
    )


def test_graded_errors_are_suspects():
    rng = np.random.default_rng(0)
    x, y = rng.uniform(size=400), rng.normal(size=400)
    y[:8] = [6.4, 5.8, 5.3, 4.8, 4.4, 4, 3.7, 3.4]
    verdict = find_anomalies(x, y + 9 * np.sin(6 * x))
    assert (
        not len(verdict.rows) and set(verdict.suspects) <= set(range(8)) and len(verdict.suspects)
    )
    assert "but no sure anomaly" in str(verdict) and "nearest miss" not in str(verdict)


def test_a_rare_count_is_no_broken_rule():
    counts = np.isin(np.arange(100), [5, 50, 70]) * 1.0
    assert not len(find_anomalies(counts).rows)
    assert find_anomalies(counts + 40 * (np.arange(100) == 9)).rows.tolist() == [9]
