"""--output: the user's own cells come back as they were given."""

import csv
import datetime
from pathlib import Path

import numpy as np
import openpyxl
import xlwt

KEPT = Path(__file__).with_name("files") / "cases" / "kept_cells.csv"
FORMATS = ["0.0%", "h:mm", "dd mmm yyyy", '#,##0.00 "€"', "General"]
ROWS = [
    [i / 100, datetime.time(8, i), datetime.datetime(2025, 3, i + 1), 1000.5 + i**2, 0.1 + 0.2 * x]
    for i, x in enumerate(np.random.default_rng(0).normal(size=30).tolist())
]


def handed_back(command, source, target, *flags):
    assert command(source, "--response", "y", *flags, "--output", target)[0] == 0
    return list(openpyxl.load_workbook(target).active.rows)[1:]


def test_text_comes_back_as_it_was_typed(command, tmp_path):
    rows = handed_back(
        command, KEPT, tmp_path / "o.xlsx", "--features", "serial", "start", "rate", "at", "x"
    )
    for typed, cells in zip(list(csv.reader(KEPT.open()))[1:], rows, strict=True):
        assert [cell.value for cell in cells[:6]] == [*typed[:4], *map(float, typed[4:])]


def test_a_workbook_keeps_its_values_and_formats(command, tmp_path):
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    sheet = old.add_sheet("data")
    for line, row in enumerate([["rate", "start", "day", "price", "y"], *ROWS], 2):
        for place, (value, form) in enumerate(zip(row, FORMATS, strict=True), 1):
            new.active.cell(line + 1, place + 1, value).number_format = form
            sheet.write(line, place, value, xlwt.easyxf(num_format_str=form))
    new.save(tmp_path / "in.xlsx"), old.save(tmp_path / "in.xls")
    saved = [list(row[1:]) for row in openpyxl.load_workbook(tmp_path / "in.xlsx").active.values][
        3:
    ]
    for name, given in (("in.xlsx", saved), ("in.xls", ROWS)):
        rows = handed_back(command, tmp_path / name, tmp_path / "o.xlsx")
        assert [[cell.value for cell in row[:5]] for row in rows] == given
        assert [cell.number_format for cell in rows[3][:5]] == FORMATS


def test_a_replaced_file_keeps_its_permissions(command, tmp_path):
    for flag, name in (("--output", "o.xlsx"), ("--report", "r.html")):
        (target := tmp_path / name).touch(0o600)
        mode = target.stat().st_mode
        assert command(KEPT, "--response", "y", "--features", "x", flag, target)[0] == 0
        assert target.stat().st_mode == mode and target.stat().st_size
