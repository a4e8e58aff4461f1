"""The reader gives the right values for each kind of awkward file, or names the cell at fault."""

import datetime
import gzip
import io
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt

from ctrl_ransac_nb import read_table
from ctrl_ransac_nb.tool.cli import run
from ctrl_ransac_nb.tool.files import workbooks

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
FILES = Path(__file__).with_name("files")
TEXT = (FILES / "reference.csv").read_text()
REFERENCE = pd.read_csv(FILES / "reference.csv")
FLAGS = ["--response", "y", "--sigma", "1"]


def read(content, **options):
    return read_table(
        io.BytesIO(content.encode() if isinstance(content, str) else content), **options
    )


def named(found):
    confirmed = [row["row"] for row in found["anomalies"] if row["confirmed"]]
    assert confirmed == [row["row"] for row in found["certified"]]
    return confirmed


def workbook(change, table=REFERENCE):
    book = openpyxl.Workbook()
    for row in [list(table), *table.to_numpy().tolist()]:
        book.active.append(row)
    change(book.active)
    book.save(content := io.BytesIO())
    return content.getvalue()


SAME = [
    "aligned.txt",
    "comment_lists_columns.csv",
    "counter_No.csv",
    "hash_header.csv",
    "hash_header.dat",
    "merged_category.xlsx",
    "merged_header.xlsx",
    "total_then_average.csv",
    "total_unlabelled.csv",
    "unit_suffix.csv",
    "units_row.csv",
]
OTHERS = {
    "accounting_zero.csv": ("x", 2, 0),
    "percent_mixed.xlsx": ("x", 2, 0.0905),
    "month_year.csv": ("month", 1, pd.Timestamp("2024-02-01")),
    "two_digit_year.csv": ("date", 0, pd.Timestamp("1965-01-15")),
}


@pytest.mark.parametrize("name", [*SAME, *OTHERS])
def test_a_file_gives_its_values_and_row_five(document, name):
    assert named(document(FILES / name, *FLAGS)) == [5]
    table = read_table(FILES / name)
    if name in SAME:
        south = 30 * (table.region == "S") if "region" in table else 0
        assert table.x.tolist() == REFERENCE.x.tolist() and np.allclose(
            table.y, REFERENCE.y + south
        )
    else:
        column, row, value = OTHERS[name]
        assert table[column][row] == value or table[column][row] == pytest.approx(value)


@pytest.mark.parametrize(
    ("name", "message", "remedy"),
    [
        ("dot_thousands.tsv", "line 3 .*'1.150'.*--decimal", ["--decimal", "comma"]),
        ("duplicate_unused.csv", "Two columns are named 'note'", ["--features", "x"]),
        ("no_header.csv", "header seems to be missing", ["--response", "3"]),
        ("detection_limit.csv", "line 2 .*'<0.05' is a limit", None),
    ],
)
def test_a_doubtful_file_is_refused_with_its_remedy(command, document, name, message, remedy):
    code, _, err = command(FILES / name, *FLAGS)
    assert code == 2 and re.search(message, err.splitlines()[-1])
    assert not remedy or named(document(FILES / name, *FLAGS, *remedy)) == [5]


def test_other_kinds_of_column(document):
    assert read_table(FILES / "merged_category.xlsx").region.tolist() == ["N"] * 6 + ["S"] * 6
    assert read_table(FILES / "late_dates.csv").date.count() == 600
    assert read_table(FILES / "table.ods").date[1] == pd.Timestamp("2024-01-05")
    assert read("day,y\n20240131,1\n20240201,2\n").day.diff()[1].days == 1
    assert read("x,y\n820 sq ft,1\n90 sq ft,2\n").x.tolist() == [820, 90]
    assert read("host,y\n10.0.0.1,1\n10.0.0.2,2\n").host[0] == "10.0.0.1"
    with pytest.raises(ValueError, match="'5 ± 0.2' is not a number"):
        read("x,y\n5 ± 0.2,1\n6 ± 0.1,2\n")
    for name in ("No", "Nr.", "obs", "Case"):
        counted = (FILES / "counter_No.csv").read_text().replace("No", name)
        assert list(document(counted, *FLAGS)["coef"]) == ["x"]
    assert list(document(counted, *FLAGS, "--features", "x", "case")["coef"]) == ["x", "Case"]
    with pytest.raises(ValueError, match='line 3 .* decimal="comma"'):
        read_table(FILES / "dot_thousands.tsv")


HEADER, *LINES = TEXT.splitlines()
HALF = "Subtotal,{},{:.1f}"
SUMMARIES = {
    "on top": [HEADER, "All,12270,7350.1", *LINES],
    "German": [HEADER, *LINES, "Gesamt,12270,7350.1"],
    "subtotals": [
        HEADER,
        *LINES[:4],
        HALF.format(REFERENCE.x[:4].sum(), REFERENCE.y[:4].sum()),
        *LINES[4:],
        HALF.format(REFERENCE.x[4:].sum(), REFERENCE.y[4:].sum()),
        "Grand total,12270,7350.1",
    ],
}


@pytest.mark.parametrize("kind", SUMMARIES)
def test_summary_rows_are_left_out_with_a_note(document, kind):
    found = document("\n".join(SUMMARIES[kind]), *FLAGS)
    assert (
        named(found) == [5] and found["settings"]["n_rows"] == 12 and "summary" in found["notes"][0]
    )


def test_every_format_gives_the_same_table(monkeypatch):
    old = xlwt.Workbook()
    sheet = old.add_sheet("data")
    for (row, column), value in np.ndenumerate(
        np.array([list(REFERENCE), *REFERENCE.to_numpy()], object)
    ):
        sheet.write(row, column, value)
    old.save(xls := io.BytesIO())
    expected, merged = read(TEXT), read_table(FILES / "merged_header.xlsx")
    for content in (xls.getvalue(), REFERENCE.to_parquet(), gzip.compress(TEXT.encode())):
        pd.testing.assert_frame_equal(read(content), expected)
    monkeypatch.setattr(workbooks, "find_spec", lambda name: None)  # as in a browser
    pd.testing.assert_frame_equal(read_table(FILES / "merged_header.xlsx"), merged)


def test_times_formulas_and_hidden_parts_of_a_workbook(command):
    times = REFERENCE.assign(
        x=[datetime.timedelta(minutes=2 * x) for x in REFERENCE.x],
        at=[datetime.time(9, minute) for minute in range(12)],
    )
    table = read(workbook(lambda sheet: None, times))
    assert table.x.tolist() == (120 * REFERENCE.x).tolist() and table["at"][1] == 9 * 3600 + 60

    code, _, err = command(workbook(lambda sheet: sheet.cell(4, 2, "=B2+85")), *FLAGS)
    assert code == 2 and "Column 'x', line 4 (data row 3) is a formula with no saved value" in err

    assert (
        "'#DIV/0!' is not a number"
        in command(workbook(lambda s: s.cell(4, 2, "#DIV/0!")), *FLAGS)[2]
    )

    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["B"].hidden = True
        sheet.parent.copy_worksheet(sheet).sheet_state = "hidden"

    code, _, err = command(workbook(hide), *FLAGS)
    assert code == 0 and all(
        part in err for part in ("hidden rows (3)", "hidden columns (2)", "(hidden)")
    )


def test_a_header_row_passes_any_preamble(document):
    preamble = 'Instrument "A, y\n\n' + "y: 1, 2, 3\n" * 400
    nist = (
        preamble
        + "Data:   y     x\n"
        + "".join(f"  {y}   {x}\n" for _, x, y in REFERENCE.to_numpy())
    )
    for content in (preamble + TEXT, nist):
        assert named(document(content, *FLAGS, "--header-row", 403)) == [5]
    lower = workbook(lambda sheet: sheet.insert_rows(1, 3) or sheet.cell(1, 1, "y"))
    assert read(lower, header_row=4).equals(read(TEXT))


def test_describe_shows_the_reading_and_stops(command):
    code, out, _ = command(
        TEXT.replace("905", "NA") + "Total,,7350.1\n", "--describe", "--response", "y"
    )
    assert code == 0 and re.search(r"x +number +feature +1 +760 to 1310", out)
    assert "data row 3" in out and "line 14" in out and "certified" not in out
    assert "is a limit" in command(FILES / "detection_limit.csv", "--describe")[1]


def test_notes_come_before_an_error_and_name_the_columns_to_blame(command):
    gappy = REFERENCE.assign(wind=[1, 2, 5] + [None] * 9).to_csv(index=False)
    code, _, err = command(gappy, *FLAGS, "--test", "certificate")
    assert code == 2 and re.search(r"(?s)remove 75% of the rows, mostly through 'wind'.*error", err)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("12.5", 12.5),
        ("0.00000000000000000000125", 1.25e-21),
        ('"1,250.5"', 1250.5),
        (" NA ", np.nan),
    ]
    + [(cell, None) for cell in ("inf", "True", "12 kg", "<0.1", "1_0")],
)
def test_a_long_file_is_read_as_strictly_as_a_short_one(cell, expected):
    lines = [f"item {i},{i % 7}.25,{i}" for i in range(3000)]
    lines[2500] = f"007,{cell},2500"
    content = "name,x,y\n\n" + "\n".join(lines) + "\n\n"
    if expected is None:
        with pytest.raises(ValueError, match=r"'x', line 2503 \(data row 2501\)"):
            read(content)
    else:
        table = read(content)
        assert table.x[2500] == pytest.approx(expected, rel=1e-15, abs=0, nan_ok=True)
        assert table.name[2500] == "007" and table.y.tolist() == list(range(3000))


def test_the_end_of_a_long_file():
    body = "x;y\n" + "".join(f"{i % 900};{i % 11},5\n" for i in range(2000))
    assert read(body).y.sum() == (total := sum(i % 11 + 0.5 for i in range(2000)))
    assert len(read(body + f"Summe;{total:.0f}\n")) == len(read(body + "Source: the lab\n")) == 2000
    long = read(body + "1;2,5\n" * 50_000 + "3\nSource: the lab\n")
    assert (len(long), long.y.count(), long.y.sum()) == (52_001, 52_000, total + 125_000)
    assert read(body + "1.000;2,5\n").x.iloc[-1] == 1000


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_the_limit_follows_the_memory(tmp_path):
    (path := tmp_path / "wide.csv").write_text(
        "y" + ",x" * 9 + "\n" + ("1" + ",2" * 9 + "\n") * 1_100_000
    )
    script = (
        f'ulimit -v 4000000; "{Path(sys.executable).with_name("ctrl-ransac")}" "$0" --response y'
    )
    done = subprocess.run(["sh", "-c", script, path], capture_output=True, text=True)
    assert done.returncode == 2 and "8,192,000 cells for 4.1 GB" in done.stderr


def test_a_far_cell_and_a_lack_of_memory_get_one_line(command, monkeypatch):
    code, _, err = command(workbook(lambda sheet: sheet.cell(10**6, 16_000, 1)), *FLAGS)
    assert (code, err.count("\n")) == (2, 1) and "over the limit" in err
    monkeypatch.setattr(run, "read_sheet", lambda *_: np.empty(2**58))
    code, _, err = command(TEXT, *FLAGS)
    assert (code, err.count("\n")) == (2, 1) and "not enough memory" in err


def test_every_remark_is_counted(command):
    rows = "".join(f"{x},{2 * x + x % 3}\n# checked\n" for x in range(14))
    code, _, err = command("x,y\n" + rows, "--response", "y", "--sigma", 1)
    assert code == 0 and err.count("is a remark") == 10
    assert "4 in all: lines 23, 25, 27, 29." in err


KINDS = FILES / "kinds"
ALL_ROWS = [
    "reference.csv",
    "row_equals_mean_by_chance.csv",
    "row_adds_up_by_chance.csv",
    "row_named_total.csv",
    "last_row_empty_values.csv",
    "thousands_points.tsv",
    "fiscal_years.csv",
    "predictor_named_index.csv",
    "levels_differ_in_case.csv",
    "levels_yes_or_blank.csv",
    "levels_begin_with_digit.csv",
]


@pytest.mark.parametrize("name", ALL_ROWS)
def test_no_hunch_costs_a_row_or_a_level(document, name):
    found = document(KINDS / name, "--response", "y")
    assert found["settings"]["n_rows"] == 24 and [row["row"] for row in found["certified"]] == [5]
    assert [row["row"] for row in found["verdict"]["rows"]] == [5]


def test_a_hunch_gets_a_note(command):
    for name, note in {
        "row_named_total.csv": "Line 25 is named like a total, but totals nothing",
        "last_row_empty_values.csv": "missing values (1 in 'y', 1 in 'x'): data row 25",
        "thousands_points.tsv": "3.591 read as 3.591. If it means 3591, give --decimal comma",
    }.items():
        assert note in command(KINDS / name, "--response", "y")[2]
    assert read_table(KINDS / "thousands_points.tsv", decimal="comma").y[0] == 3591
    assert read_table(KINDS / "fiscal_years.csv").year.tolist() == list(range(1990, 2014))
    code, _, err = command(KINDS / "formula_never_calculated.xlsx", "--response", "y")
    assert code == 2 and "line 13" in err and "Open the workbook" in err


def test_one_option_keeps_every_row(document):
    text = (FILES / "total_then_average.csv").read_text() + "Source: the lab\n"
    assert (len(read(text)), len(read(text, keep_rows=True))) == (12, 15)
    assert document(text, *FLAGS, "--keep-rows")["settings"]["n_rows"] == 14


def test_real_rows_are_all_read_back():
    rng = np.random.default_rng(0)
    labels = ["", "", "", "Total", "Max", "All Saints", "Average", "St Marys", "#3", "-", "a", "b"]
    for _ in range(150):
        n, low = rng.integers(8, 30), rng.choice([1, 20])
        table = pd.DataFrame(rng.integers(low, low + 5, (n, 2)) * 1.0, columns=["x", "z"])
        # A word and the arithmetic together are evidence, so one column keeps them apart.
        table["y"] = rng.permutation(n) * 7.31 + rng.uniform(100, 101, n).round(2)
        table = table.mask(rng.random(table.shape) < [0.1, 0.1, 0])
        table.insert(0, "site", rng.choice(labels, n))
        worded = table.site.isin(["Total", "Max", "Average", "All Saints"])
        table = table if worded.any() and rng.random() < 0.5 else table[~worded].drop(columns="y")
        table = table[(table.site != "") | table.x.notna() | table.z.notna()]
        back = read(table.to_csv(index=False, sep=rng.choice([",", ";", "\t"])), decimal="point")
        assert np.array_equal(back[["x", "z"]], table[["x", "z"]], equal_nan=True), table


def test_a_workbooks_tags_may_have_a_prefix(command):
    def change(sheet):
        sheet.cell(4, 2, "#DIV/0!")
        sheet.row_dimensions[3].hidden = True

    old = zipfile.ZipFile(io.BytesIO(workbook(change)))
    with zipfile.ZipFile(content := io.BytesIO(), "w") as new:
        for name in old.namelist():
            part = old.read(name)
            if "worksheets/" in name:
                part = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", part).replace(b"xmlns=", b"xmlns:x=")
            new.writestr(name, part)
    _, _, err = command(content.getvalue(), *FLAGS)
    assert "hidden rows (3)" in err and "line 4 (data row 3): '#DIV/0!' is not a number" in err


def test_an_error_cell_in_an_xls_is_reported(command):
    sheet = (book := xlwt.Workbook()).add_sheet("data", cell_overwrite_ok=True)
    for row, cells in enumerate([list(REFERENCE), *REFERENCE.to_numpy().tolist()]):
        for column, value in enumerate(cells):
            sheet.write(row, column, value)
    sheet.row(3).set_cell_error(1, "#DIV/0!")
    book.save(content := io.BytesIO())
    assert (
        "line 4 (data row 3): '#DIV/0!' is not a number" in command(content.getvalue(), *FLAGS)[2]
    )
