"""The command, on files as people save them."""

import csv
import io
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ctrl_ransac_nb import ctrl_ransac, load_dataset
from ctrl_ransac_nb.base import limits
from ctrl_ransac_nb.tool.cli.command import main

PROGRAM = Path(sys.executable).with_name("ctrl-ransac")
HILLS = load_dataset("hills").X.join(load_dataset("hills").y).rename({"Knock Hill": "Knöck Hill"})
CLEAN = HILLS.to_csv()


@pytest.fixture
def run(command):
    return lambda content, *flags: command(content, "--response", "time", *flags)


def anomalies(outcome):
    assert outcome[0] == 0, outcome[2]
    return json.loads(outcome[1], parse_constant=pytest.fail)["anomalies"]


def workbook(**sheets):
    with pd.ExcelWriter(content := io.BytesIO(), engine="openpyxl") as writer:
        for name, table in sheets.items():
            table.to_excel(writer, sheet_name=name, startrow=2, startcol=1)
            writer.sheets[name]["A1"] = "Record times"
    return content.getvalue()


def test_a_clean_file_gives_the_python_result(run):
    code, out, err = outcome = run(CLEAN, "--format", "json", "--sigma", "5", "--seed", "3")
    expected = ctrl_ransac(HILLS[["dist", "climb"]], HILLS.time, sigma=5.0, random_state=3)
    found = pd.DataFrame(anomalies(outcome))
    assert found.row.tolist() == (expected.anomalies + 1).tolist()
    assert np.allclose(found.log_p_value, expected.log_p_values)
    assert np.allclose(found[["ci_low", "ci_high"]], expected.confidence_intervals())
    assert found.set_index("label").confirmed["Knöck Hill"]
    assert json.loads(out)["format_version"] == 1 and json.loads(out)["settings"]["sigma"] == 5
    assert "Response: time. Features: dist, climb. Label: race." in err


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": HILLS.to_csv(sep="\t", lineterminator="\r\n").encode("utf-16"),
    "Windows code page": CLEAN.encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": HILLS.to_csv(sep=";", decimal=","),
    "quoted decimal commas": HILLS.to_csv(decimal=","),
    "thousands": HILLS.assign(climb=HILLS.climb.map("{:,}".format)).to_csv(),
    "German thousands": HILLS.assign(
        climb=HILLS.climb.map("{:,}".format).str.replace(",", ".")
    ).to_csv(sep=";", decimal=","),
    "a title": "Hill races, 1984\ntime\n\n" + CLEAN,
    "empty rows and columns": "".join(f",{line},,\n,,,\n\n" for line in CLEAN.splitlines()),
    "stray spaces": CLEAN.replace(",", " , "),
    "upper case": HILLS.rename(columns=str.upper).to_csv(),
    "pandas' index": HILLS.reset_index().to_csv(),
    "an index saved twice": HILLS.reset_index().rename_axis("Unnamed: 0").to_csv(),
    "R's write.csv": HILLS.rename_axis(None).to_csv(quoting=csv.QUOTE_NONNUMERIC),
    "R's write.table": HILLS.to_csv(sep="\t", index_label=False),
    "a total": CLEAN + "Total,263.5,63536,2025.65\n",
    "a footnote": CLEAN + "\nSource: the race organisers\n",
    "a column of remarks": HILLS.assign(note=["check", "check", "wet"] + [""] * 32).to_csv(),
    "xlsx": workbook(About=pd.DataFrame({"note": ["x", "y"]}), Data=HILLS),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_saved_form_gives_the_clean_result(run, form):
    assert anomalies(run(SAVED[form], "--format", "json")) == anomalies(
        run(CLEAN, "--format", "json")
    )


def test_missing_values_keep_the_files_row_numbers(run):
    outcome = run(CLEAN.replace("6.0,2500", "NA,2500").replace("33.65", ""), "--format", "json")
    assert {row["label"]: row["row"] for row in anomalies(outcome)}["Knöck Hill"] == 18
    assert "data rows 2, 3" in outcome[2]


def test_categories_and_dates_are_features(run):
    table = HILLS.assign(
        area=list("abcde") * 7, day=pd.date_range("1984-03-01", periods=35, freq="5D")
    )
    expected = ctrl_ransac(table.drop(columns="time"), table.time)
    retyped = table.to_csv().replace(",b,", ",B.,", 1)
    for content in (retyped, table.to_csv(date_format="%d.%m.%Y"), workbook(Data=table)):
        outcome = run(content, "--format", "json")
        assert np.allclose([row["p_value"] for row in anomalies(outcome)], expected.p_values)
        assert "dummy-coded" in outcome[2] and "days since 1984-03-01" in outcome[2]


DOUBTFUL = HILLS.assign(dist=HILLS.dist.round().astype(int), time=HILLS.time.map("{:.3f}".format))
MONTHS = HILLS.assign(day=[f"01/{i % 12 + 1:02}/1984" for i in range(35)])


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (DOUBTFUL.to_csv(sep=";"), ["--decimal", "point"]),
        (MONTHS.to_csv(), ["--dates", "dmy"]),
        (workbook(Men=HILLS, Women=HILLS), ["--sheet", "women"]),
        (HILLS.to_csv(sep=":"), ["--delimiter", ":"]),
        (HILLS.assign(grade=["1", "2", "3", "4", "top"] * 7).to_csv(), ["--categorical", "grade"]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_an_ambiguous_file_names_the_flag_that_settles_it(run, content, flags):
    code, out, err = run(content)
    assert (code, out) == (2, "") and flags[0] in err
    assert "Knöck Hill" in run(content, *flags)[1]


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        (CLEAN.replace("2500", "steep"), [], r"'climb', line 3 .*'steep' is not a number"),
        (CLEAN, ["--features", "clmb"], "Did you mean 'climb'"),
        (CLEAN.replace("time", "times"), [], "Did you mean 'times'"),
        (CLEAN, ["--features", "Time"], "is the response"),
        (CLEAN.replace("dist", "climb"), [], "Two columns are named"),
        (CLEAN.replace("Scolty", "Dollar"), [], "34 categories.*--label"),
        (CLEAN, ["--threshold", "0"], "--threshold=0"),
        (CLEAN, ["--sigma", "unknown"], "needs a --threshold"),
        (CLEAN, ["--trials", "999999999"], "over the limit.*--trials"),
        (CLEAN, ["--sheet", "1"], "not an xlsx"),
        (CLEAN, ["--encoding", "ascii"], "cannot be read as ascii"),
        (HILLS.assign(time=1).to_csv(), ["--test", "selective"], "Give --sigma"),
        (HILLS.assign(time="").to_csv(), [], "'time' is empty"),
        (
            HILLS.assign(wind=[1, 2, 3] + [None] * 32).to_csv(),
            ["--test=certificate"],
            "(?s)32 in 'wind'.*too few",
        ),
        ("", [], "no data rows"),
        (b"\x89PNG\r\n\0\0\0" + bytes(range(256)), [], "not text"),
        (workbook(Data=HILLS)[:999], [], "not a readable xlsx"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_bad_input_gets_one_message(run, content, flags, message):
    code, out, err = run(content, *flags)
    assert (code, out, err.count("ctrl-ransac: error: ")) == (2, "", 1) and re.search(message, err)
    assert err.splitlines()[-1].startswith("ctrl-ransac: error: ")


def test_a_file_over_the_limit_is_refused_unread(tmp_path, capsys):
    (path := tmp_path / "huge.csv").touch()
    os.truncate(path, limits.MAX_BYTES + 1)
    assert main([str(path), "--response", "y"]) == 2 and "over the limit" in capsys.readouterr().err


def test_unknown_sigma_has_intervals_that_agree_with_its_p_values(run):
    found = anomalies(run(CLEAN, "--sigma", "unknown", "--threshold", "15", "--format", "json"))
    assert [row["ci_low"] > 0 for row in found] == [row["confirmed"] for row in found]
    assert {row["confirmed"] for row in found} == {True, False}


def test_a_formula_stays_text_in_csv(run):
    out = run(CLEAN.replace("Knöck Hill", "=1+1"), "--format", "csv")[1]
    assert {row["row"]: row["label"] for row in csv.DictReader(io.StringIO(out))}["18"] == "'=1+1"


def test_a_report_never_destroys_a_file(run, tmp_path):
    (link := tmp_path / "link.html").symlink_to(tmp_path / "table.dat")
    (other := tmp_path / "other.csv").write_text("data")
    (page := tmp_path / "page.html").write_text("old")
    assert "overwrite the input" in run(CLEAN, "--report", link)[2]
    assert run(CLEAN, "--report", other)[0] == run(CLEAN, "--report", page, "--sigma", "-1")[0] == 2
    assert (link.read_text(), other.read_text(), page.read_text()) == (CLEAN, "data", "old")
    assert "Replaced" in run(CLEAN, "--report", page)[2] and len(list(tmp_path.iterdir())) == 4


@pytest.mark.parametrize("name", ["hills", "stackloss", "mtcars", "starsCYG", "telef"])
def test_an_example_states_its_sigma(name, capsys):
    assert main(["--example", name, "--test", "selective"]) == 0
    out = " ".join(capsys.readouterr().out.split())
    assert f"sigma = {ctrl_ransac(*load_dataset(name)).sigma:.4g} " in out


def test_standard_input():
    done = subprocess.run(
        [PROGRAM, "-", "--response", "time"], input=CLEAN.encode("utf-16"), capture_output=True
    )
    assert done.returncode == 0 and b"Bens of Jura" in done.stdout


def test_a_long_job_shows_progress_on_a_terminal_and_stops_on_ctrl_c(tmp_path):
    pty, termios = pytest.importorskip("pty"), pytest.importorskip("termios")
    rows = np.random.default_rng(0).normal(size=(3000, 2))
    pd.DataFrame(rows, columns=["x", "y"]).to_csv(path := tmp_path / "long.csv", index=False)
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    job = subprocess.Popen(
        [PROGRAM, path, "--response", "y", "--method", "line_search"],
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    try:
        shown = b""
        while b"Testing anomalies" not in shown:
            shown += os.read(screen, 4096)
        job.send_signal(signal.SIGINT)
        while b"interrupted" not in shown:
            shown += os.read(screen, 4096)
        assert job.wait(60) == 130 and b"Traceback" not in shown
    finally:
        job.kill()
        os.close(screen)
