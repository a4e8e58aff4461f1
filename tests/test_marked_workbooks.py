"""A scan hands a workbook back with its marks, and with nothing else changed."""

import io
import re
import subprocess
import sys
import tracemalloc
from xml.etree import ElementTree
from zipfile import ZipFile

import matplotlib.image
import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.table import Table

from ctrl_ransac_nb import read_table
from ctrl_ransac_nb.tool.files import workbooks

pytestmark = pytest.mark.filterwarnings("ignore:Using sheet", "ignore:Column .* is empty")

KG = np.random.default_rng(0).normal(60, 2, 80).round(1)
KG[[10, 20]] *= 10  # in B12 and B22


def rich_workbook():
    """A table, a cover page and a sum, with many of the things that openpyxl drops."""
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        cover, sheet = book.add_worksheet("cover"), book.add_worksheet("Ann's lambs")
        cover.write_column("A1", ["Weights at weaning", "ewe", "ram"])
        cover.write_formula("A5", "=SUM('Ann''s lambs'!B2:B81)", None, KG.sum())
        cover.add_sparkline("B5", {"range": "'Ann''s lambs'!B2:B81"})
        cover.insert_checkbox("B2", True)
        matplotlib.image.imsave(picture := io.BytesIO(), np.eye(4), format="png")
        cover.embed_image("B3", "lamb.png", {"image_data": picture})
        sheet.write_column("A1", ["sex", *["ewe", "ram"] * 40])
        sheet.write_column("B1", ["kg", *KG])
        sheet.write("B22", KG[20], book.add_format({"bg_color": "#00FF00"}))
        sheet.write_comment("B12", "Weighed twice.")
        sheet.data_validation("A2:A81", {"validate": "list", "source": "=cover!$A$2:$A$3"})
        sheet.add_sparkline("D1", {"range": "B2:B81"})
        sheet.insert_button("D3", {"caption": "Weigh"})
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": [sheet.name, 1, 1, 80, 1]})
        sheet.insert_chart("D6", chart)
    return file.getvalue()


def plain_workbook(change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in [("sex", "kg"), *zip(["ewe", "ram"] * 40, KG.tolist(), strict=True)]:
        book.active.append(row)
    change(book.active)
    book.save(file := io.BytesIO())
    return file.getvalue()


def parts(content):
    packed = ZipFile(io.BytesIO(content))
    return {name: packed.read(name) for name in packed.namelist()}


def rewritten(content, change):
    with ZipFile(file := io.BytesIO(), "w") as packed:
        for name, part in parts(content).items():
            packed.writestr(name, change(name, part))
    return file.getvalue()


def strict(_, part):
    usual = rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"
    return re.sub(usual, rb"purl.oclc.org/ooxml/\1/", part)


def prefixed(name, part):
    """As some .NET programs write a sheet: with a prefix, and with no addresses."""
    if "worksheets/sheet" not in name:
        return part
    return re.sub(rb' r="\w+"', b"", re.sub(rb"<(/?)(?=\w)", rb"<\1x:", part)).replace(
        b"xmlns=", b"xmlns:x="
    )


@pytest.fixture
def marked(command, tmp_path):
    def marked(content, *flags):
        code, _, marked.said = command(content, "--output", out, *flags)
        assert code == 0, marked.said
        for name, part in parts(out.read_bytes()).items():
            assert name.endswith(".png") or ElementTree.fromstring(part) is not None
        return out.read_bytes()

    marked.path = out = tmp_path / "out.xlsx"
    return marked


def marks(sheet):
    cells = [cell for row in sheet for cell in row]
    filled = {cell.coordinate for cell in cells if cell.fill.fill_type}
    return filled, {cell.coordinate: cell.comment.text for cell in cells if cell.comment}


def test_every_other_part_is_copied_byte_for_byte(marked):
    old, new = parts(source := rich_workbook()), parts(result := marked(source))
    assert 'Using sheet "Ann\'s lambs"' in marked.said
    edited = r"Content_Types|workbook\.xml|styles|sheet2|comments1|vmlDrawing1"
    assert all(new[name] == old[name] for name in old if not re.search(edited, name))
    before, after = (
        ElementTree.canonicalize(re.sub(r' s="\d+"', "", each["xl/worksheets/sheet2.xml"].decode()))
        for each in (old, new)
    )
    assert before == after and "sparkline" in after
    assert b'"Button"' in new["xl/drawings/vmlDrawing1.vml"]

    _, sheet, findings = workbooks.open_xlsx(result)
    assert sheet["B12"].comment.text.startswith("Weighed twice.\n\nAnomaly; expected")
    assert sheet["B22"].fill.fgColor.rgb == "FF00FF00" and "10 times" in sheet["B22"].comment.text
    links = {row[0].value: row[0].hyperlink.location for row in findings["A2:A3"]}
    assert links == {cell: f"'Ann''s lambs'!{cell}" for cell in ("B12", "B22")}


def test_a_second_scan_replaces_the_marks(marked):
    once = marked(rich_workbook())
    assert parts(marked(once)).keys() == parts(once).keys()
    mended = rewritten(once, lambda _, x: re.sub(rb"<v>(\d\d)(\d)</v>", rb"<v>\1.\2</v>", x))
    _, sheet, findings = workbooks.open_xlsx(marked(mended))
    assert marks(sheet) == ({"B22"}, {"B12": "Weighed twice."}) and findings.max_row == 1


@pytest.mark.parametrize("form", [strict, prefixed])
@pytest.mark.parametrize("flags", [[], ["--response", "kg"]])
def test_other_forms_of_xlsx(marked, form, flags):
    result = marked(rewritten(plain_workbook(), form), *flags)
    assert read_table(marked.path).kg.tolist() == KG.tolist()
    assert {"B12", "B22"} <= marks(workbooks.open_xlsx(result).active)[0]


MACROS = b"openxmlformats-officedocument.spreadsheetml.sheet.", b"ms-excel.sheet.macroEnabled."
NO_SUCH_STYLE = b'<c r="B5"', b'<c r="B5" s="77"'


@pytest.mark.parametrize("change", [MACROS, NO_SUCH_STYLE])
def test_a_workbook_that_cannot_be_edited_gives_its_table_and_says_so(marked, change):
    result = marked(rewritten(plain_workbook(), lambda _, part: part.replace(*change)))
    assert "not the rest of its workbook" in marked.said
    assert marks(workbooks.open_xlsx(result).active)[0] == {"B12", "B22"}


@pytest.mark.parametrize("flags", [[], ["--response", "kg"]])
@pytest.mark.parametrize("calamine", [True, False])
def test_a_far_empty_cell_costs_no_memory(marked, monkeypatch, flags, calamine):
    marked(plain_workbook(), *flags)  # so that no import is counted
    monkeypatch.setattr(workbooks, "find_spec", lambda _: calamine)
    source = plain_workbook(lambda sheet: setattr(sheet["ZZ900000"], "number_format", "0.0"))
    tracemalloc.start()
    marked(source, *flags)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6


@pytest.mark.parametrize("flags", [[], ["--response", "kg", "--features", "x"]])
def test_what_a_workbook_cannot_hold_is_named(marked, flags):
    notes = ["a\ufffeb\a", "x" * 40_000, "_x0041_", "=1+1", *(f"lamb {i}" for i in range(76))]
    born = pd.Timestamp("1850-03-01")
    table = pd.DataFrame({"note": notes, "kg": KG, "born": born, "x": KG[::-1]})
    marked(table.to_parquet(), *flags)
    back = read_table(marked.path)
    assert back.note[:4].tolist() == [r"a\ufffeb\x07", "x" * 32_767, "_x0041_", "=1+1"]
    assert str(back.born[0]).startswith("1850-03-01")
    for words in ("spelled out in A2", "cut to 32,767 characters in A3", "as text in C2"):
        assert words in marked.said


def test_two_tables_need_a_choice(command):
    def copy(sheet):
        sheet.parent.copy_worksheet(sheet)

    code, _, said = command(plain_workbook(copy))
    assert code == 2 and "--sheet" in said


def resaved(content, change):
    """As a spreadsheet program saves a workbook: with every part written anew."""
    book = openpyxl.load_workbook(io.BytesIO(content))
    change(book)
    book.save(file := io.BytesIO())
    return file.getvalue()


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def with_a_column(sheet):
    sheet["E1"], sheet["E2"] = "checked", "yes"


EDITS = {
    "a remark below": lambda sheet: sheet.append(["Asked the farm."]),
    "a column": with_a_column,
    "a title above": lambda sheet: (sheet.insert_rows(1), sheet.cell(1, 1, "Review")),
    "a changed text": lambda sheet: sheet.cell(2, 4, sheet["D2"].value + "?"),
    "a colour": lambda sheet: setattr(sheet["D2"], "fill", PatternFill("solid", "00FF00")),
    "a line struck out": lambda sheet: setattr(sheet["D2"], "font", Font(strike=True)),
    "a note": lambda sheet: setattr(sheet["A2"], "comment", Comment("Fine.", "Ann")),
    "a table": lambda sheet: sheet.add_table(Table(displayName="Review", ref="A1:D3")),
}


@pytest.mark.parametrize("edit", EDITS)
def test_a_sheet_of_findings_that_was_edited_is_kept(marked, edit):
    source = resaved(marked(plain_workbook()), lambda book: EDITS[edit](book["Findings in Sheet"]))
    old, new = parts(source), parts(result := marked(source))
    edited = r"Content_Types|workbook\.xml|styles|sheet1|comment1|Drawing1"
    assert all(new[name] == old[name] for name in old if not re.search(edited, name))
    assert "are on 'Findings in Sheet 2'" in marked.said
    names = ["Sheet", "Findings in Sheet", "Findings in Sheet 2"]
    assert opened(result).sheetnames == opened(marked(result)).sheetnames == names


def test_a_sheet_of_findings_that_was_only_saved_is_replaced(marked):
    result = marked(resaved(marked(plain_workbook()), lambda book: None))
    assert opened(result).sheetnames == ["Sheet", "Findings in Sheet"]


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("Checked. {}", "Checked."),
        ("Suspect; ask Ann. {}", "Suspect; ask Ann."),
        ("Ann:\n{}", "Ann:\n"),
        ("{} It is right.", " It is right."),
    ],
)
def test_what_was_typed_beside_our_comment_stays(marked, typed, kept):
    def review(book):
        comment = book["Sheet"]["B12"].comment
        comment.text = typed.format(comment.text)
        book["Sheet"]["B12"] = KG[10] / 10

    twice = marked(resaved(marked(plain_workbook()), review))
    assert [opened(one)["Sheet"]["B12"].comment.text for one in (twice, marked(twice))] == [
        kept
    ] * 2


def test_a_comment_that_was_typed_into_stays(marked):
    def review(book):
        comment = book["Sheet"]["B12"].comment
        comment.text = comment.text.replace("usually", "(no: 58) usually")

    result = marked(resaved(marked(plain_workbook()), review))
    assert "(no: 58)" in opened(result)["Sheet"]["B12"].comment.text


@pytest.mark.parametrize("flags", [[], ["--response", "kg"]])
@pytest.mark.parametrize("calamine", [True, False])
@pytest.mark.parametrize("link", [b"sheet1.xml", b"Sheet1.xml"])
def test_the_names_of_parts_ignore_case(marked, monkeypatch, link, calamine, flags):
    monkeypatch.setattr(workbooks, "find_spec", lambda _: calamine)
    with ZipFile(file := io.BytesIO(), "w") as packed:
        for name, part in parts(plain_workbook()).items():
            packed.writestr(name.replace("sheet1", "Sheet1"), part.replace(b"sheet1.xml", link))
    names = list(map(str.lower, parts(marked(file.getvalue(), *flags))))
    assert len(set(names)) == len(names) and read_table(marked.path).kg.tolist() == KG.tolist()
    assert ("not the rest of its workbook" in marked.said) == bool(flags)


@pytest.mark.parametrize("calamine", [True, False])
def test_a_text_that_looks_like_an_escape_comes_back(marked, monkeypatch, calamine):
    monkeypatch.setattr(workbooks, "find_spec", lambda _: calamine)
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["Item_x0020_Name", *["Unit_x0020_Price", "a\rb"] * 40])
        sheet.write_column("B1", ["kg", *KG])
    marked(file.getvalue(), "--response", "kg")
    assert read_table(marked.path)["Item_x0020_Name"][0] == "Unit_x0020_Price"


def test_the_title_of_the_findings_is_short_enough_for_excel(marked):
    result = marked(plain_workbook(lambda sheet: setattr(sheet, "title", "a" + "🐑" * 15)))
    assert opened(result).sheetnames[1] == "Findings in a" + "🐑" * 7


def test_no_two_boxes_of_a_workbook_share_a_number(marked):
    source = plain_workbook(lambda sheet: sheet.parent.copy_worksheet(sheet))
    result = marked(marked(source, "--sheet", "1"), "--sheet", "2")
    drawings = b"".join(part for name, part in parts(result).items() if name.endswith(".vml"))
    numbers = list(map(int, re.findall(rb"_x0000_s(\d+)", drawings)))
    blocks = list(map(int, re.findall(rb'idmap[^>]* data="(\d+)"', drawings)))
    assert len(set(numbers)) == 4 and [number // 1024 for number in numbers[::2]] == blocks == [
        1,
        2,
    ]


def test_a_threaded_comment_is_left_alone_and_named(marked):
    twin = Comment("[Threaded comment]\n\nComment:\n    Weighed twice.", "tc={0A1B}")
    result = marked(plain_workbook(lambda sheet: setattr(sheet["B12"], "comment", twin)))
    filled, comments = marks(opened(result)["Sheet"])
    assert "B12" in filled and comments["B12"] == twin.text and "other (B12)" in marked.said


@pytest.mark.parametrize(("flag", "name"), [("--output", "out.xlsx"), ("--report", "out.html")])
def test_a_read_only_file_is_not_replaced(command, tmp_path, flag, name):
    target = tmp_path / name
    target.write_text("mine")
    target.chmod(0o444)
    code, _, said = command(plain_workbook(), flag, target)
    assert (code, target.read_text()) == (2, "mine") and "read-only" in said


MISHAPS = {
    "interrupted": """
import itertools
from ctrl_ransac_nb.tool.files import writing
calls, storable = itertools.count(), writing.storable
def until_ctrl_c(value):
    if next(calls) == 300:
        raise KeyboardInterrupt
    return storable(value)
writing.storable = until_ctrl_c
""",
    "Cannot write": "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({0}, {0}))",
}


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the size of files")
@pytest.mark.parametrize(("words", "n_bytes"), [("interrupted", 0), ("Cannot write", 2000)])
def test_a_write_that_fails_prints_no_traceback(tmp_path, words, n_bytes):
    (tmp_path / "in.xlsx").write_bytes(plain_workbook())
    run = "from ctrl_ransac_nb.tool.cli.command import main; main()"
    code = f"{MISHAPS[words].format(n_bytes)}\n{run}"
    flags = ["in.xlsx", "--response", "kg", "--output", "out.xlsx"]
    said = subprocess.run(
        [sys.executable, "-B", "-c", code, *flags], cwd=tmp_path, capture_output=True, text=True
    ).stderr
    assert words in said.splitlines()[-1] and "Traceback" not in said
    assert [path.name for path in tmp_path.iterdir()] == ["in.xlsx"]
