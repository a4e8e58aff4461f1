"""The command's verdict: two tests, formulas, weights, groups, and the table handed back."""

import csv
import io
import shlex
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ctrl_ransac_nb import certify, ctrl_ransac, find_anomalies, load_dataset
from ctrl_ransac_nb.tool.verdict import parts

GROUPS = Path(__file__).with_name("files") / "groups.csv"
X, Y = load_dataset("hills")
HILLS = X.join(Y).to_csv()


def rows(found, name="certified"):
    return [row["row"] for row in found[name]]


def test_each_choice_of_test(command, document):
    both, certificate, selective = (
        document(HILLS, "--response", "time", "--test", test)
        for test in ("both", "certificate", "selective")
    )
    assert (
        rows(both) == rows(certificate) == [7, 18, 33]
        and both["certified"][1]["label"] == "Knock Hill"
    )
    assert np.allclose(
        [row["p_value"] for row in both["certified"]], certify(X, Y).to_frame().p_value
    )
    assert rows(both, "anomalies") == rows(selective, "anomalies") == [7, 18, 19, 33]
    assert certificate["anomalies"] == selective["certified"] == [] and selective["tests_run"] == [
        "selective"
    ]
    assert list(both["checks"]) == ["curvature", "spread", "tails", "consensus"]
    assert command(HILLS, "--response", "time")[1].startswith("3 suspects in 35 rows")
    out = command(HILLS, "--response", "time", "--test", "certificate", "--format", "csv")[1]
    assert [(r["row"], r["certified"]) for r in csv.DictReader(io.StringIO(out))] == [
        (n, "True") for n in ("7", "18", "33")
    ]


def test_a_tiny_table_still_gets_its_certificate(command, document):
    tiny = "x,y\n1,2.01\n2,3.98\n3,16\n4,8.02\n5,9.99\n"
    assert rows(document(tiny, "--response", "y")) == [3]
    assert "selective test cannot run" in command(tiny, "--response", "y")[1]
    assert command(tiny, "--response", "y", "--test", "selective")[0] == 2


def test_a_long_table_says_what_chance_would_confirm(command):
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(4000, 2)), columns=["x", "y"])
    expected = 0.05 * len(ctrl_ransac(table.x, table.y).anomalies)
    out = " ".join(command(table.to_csv(index=False), "--response", "y")[1].split())
    assert (
        out.startswith("No anomaly was found in 4,000")
        and f"would confirm about {expected:.0f}." in out
    )


def test_a_wrong_consensus_is_called_out():
    rng = np.random.default_rng(0)
    x, y = (
        np.r_[rng.normal(size=60), np.full(20, 6.0)],
        rng.normal(size=80) + 40 * (np.arange(80) >= 60),
    )
    result = ctrl_ransac(x, y, subsets=[[np.abs(x).argmin(), 60, 61]])
    assert (
        result.certificate.certified.tolist() == list(range(60, 80))
        and result.inlier_mask[60:].any()
    )
    assert result.checks["consensus"].passed is False and "Check failed: consensus" in repr(result)


def test_a_failed_checks_remedy_can_be_pasted(command, document):
    data = load_dataset("engel")
    text = data.X.join(data.y).rename(columns={"income": "net income"}).to_csv(index=False)
    out = command(text, "--response", "foodexp", "--test", "certificate")[1]
    weights, formula = (shlex.split(line) for line in out.splitlines() if line.startswith("    --"))
    assert formula == ["--formula", "log(foodexp) ~ log(`net income`)"] and not rows(
        document(text, *formula)
    )
    found = document(text, "--response", "foodexp", *weights)
    expected = ctrl_ransac(*data, weights=data.X.income**-2)
    assert found["checks"]["spread"]["passed"] and np.allclose(
        [r["statistic"] for r in found["anomalies"]], expected.statistics
    )


def test_a_weight_column_is_no_feature(document):
    found = document(
        X.join(Y).assign(W=1 / X.dist).to_csv(), "--response", "time", "--weights", "w"
    )
    assert list(found["coef"]) == ["dist", "climb"]
    assert np.allclose(list(found["coef"].values()), ctrl_ransac(X, Y, weights=1 / X.dist).coef)


def test_a_formula_names_the_files_row_and_evaluates_no_column(command, document):
    code, _, err = command(HILLS.replace("78.65", "0"), "--formula", "log(time) ~ dist")
    assert code == 2 and "log(time) has no finite value in data row 18" in err
    found = document(HILLS.replace("climb", "exit(3)"), "--formula", "time ~ .")
    assert rows(found) == [7, 18, 33] and found["settings"]["label"] == "race"


def test_groups_share_alpha_and_keep_the_files_rows(command, document):
    found, table = document(GROUPS, "--response", "y", "--by", "sensor"), pd.read_csv(GROUPS)
    assert rows(found) == [11, 76] and {11, 76} <= set(rows(found, "anomalies"))
    alone = certify("y ~ x", table[table.sensor == "A"]).p_values[10]
    assert (
        found["certified"][0]["p_value"] == pytest.approx(4 * alone)
        and found["certified"][0]["group"] == "A"
    )
    assert found == document(GROUPS, "--response", "y", "--by", "sensor", "--jobs", "2")

    more = GROUPS.read_text().replace("y\n", "y\nE,1,1\nE,2,9\n,3,3\n", 1)
    later = document(more, "--formula", "y ~ x", "--by", "sensor")
    assert (
        rows(later) == [14, 79]
        and [group["tested"] for group in later["groups"]] == [False] + [True] * 4
    )
    assert later["certified"][0]["p_value"] == pytest.approx(4 * alone)
    out = command(more, "--response", "y", "--by", "sensor")[1]
    assert out.startswith("1 of 120 rows") and "Not judged, because the table is too small" in out


def test_groups_in_python(document):
    table = pd.read_csv(GROUPS)
    expected = [
        row["p_value"]
        for row in document(GROUPS, "--response", "y", "--by", "sensor")["verdict"]["rows"]
    ]
    named, labelled = (
        find_anomalies("y ~ .", table, by="sensor"),
        find_anomalies(table.x, table.y, by=table.sensor),
    )
    for verdict in (
        named,
        labelled,
        find_anomalies(table.drop(columns="y").assign(site=1), table.y, by=["site", "sensor"]),
    ):
        assert verdict.rows.tolist() == [10] and np.allclose(
            verdict.p_values[verdict.rows], expected, atol=0
        )
        assert verdict.suspects[0] == 75
    new = table.loc[[9, 10, 74]].assign(sensor=lambda t: [*t.sensor[:2], "Z"])
    for batch in (named.judge(new), labelled.judge(new.x, new.y, by=new.sensor)):
        assert batch.labels.tolist() == [10] and batch.not_judged.index.tolist() == [74]
    with pytest.raises(ValueError, match="give by="):
        labelled.judge(new.x, new.y)


def test_what_is_not_shown_is_not_run(command, monkeypatch, tmp_path):
    runs, real = [], parts.make_result
    monkeypatch.setattr(parts, "make_result", lambda *a, **k: runs.append(1) or real(*a, **k))
    curved = [GROUPS.with_name("cases") / "house_prices.csv", "--response", "y"]
    assert command(*curved, "--report", tmp_path / "r.html")[0] == 0 and not runs
    assert "RANSAC p" in command(GROUPS, "--response", "y", "--by", "sensor")[1] and len(runs) == 2
    assert command(*curved, "--format", "json")[0] == 0 and len(runs) == 3


def test_the_table_comes_back_whole(command, tmp_path):
    text = HILLS.replace("Knock Hill", "=1+1").replace("33.65", "NA").replace("Carnethy", "007")
    text += "Total,263.5,63536,2025.65\n"
    for name in ("out.csv", "out.xlsx"):
        assert command(text, "--response", "time", "--output", tmp_path / name)[0] == 0
    back = pd.read_csv(tmp_path / "out.csv", dtype=str, keep_default_na=False)
    original = pd.read_csv(
        io.StringIO(text.replace("=1+1", "'=1+1")), dtype=str, keep_default_na=False
    )
    assert back.iloc[:, :4].equals(original)
    assert back.verdict[[2, 17, 35]].tolist() == [
        "left out: missing value",
        "certified",
        "left out: summary row",
    ]
    assert float(back.fitted[17]) + float(back.residual[17]) == pytest.approx(78.65)

    cells = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.rows)
    label, distance = cells[18][:2]
    verdict = cells[18][[cell.value for cell in cells[0]].index("verdict")]
    assert (label.value, label.data_type, distance.value, verdict.value) == (
        "=1+1",
        "s",
        3,
        "certified",
    )
    assert (
        label.fill.fill_type == "solid"
        and cells[2][0].fill.fill_type is None
        and cells[2][0].value == "007"
    )


def test_the_output_never_replaces_the_input(command, tmp_path):
    (source := tmp_path / "in.csv").write_text(HILLS)
    (link := tmp_path / "link.csv").hardlink_to(source)
    for target, message in [
        (source, "the input"),
        (link, "the input"),
        (tmp_path / "a.txt", ".csv or .xlsx"),
    ]:
        code, _, err = command(source, "--response", "time", "--output", target)
        assert code == 2 and message in err
    assert (
        command(source, "--response", "time", "--alpha", 2, "--output", tmp_path / "b.csv")[0] == 2
    )
    assert source.read_text() == HILLS and len(list(tmp_path.iterdir())) == 2
