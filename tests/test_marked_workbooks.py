"""A scan hands a workbook back with its marks, and with nothing else changed."""

import io
import re
import tracemalloc
from xml.etree import ElementTree
from zipfile import ZipFile

import matplotlib.image
import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlsxwriter

from ctrl_ransac_nb import read_table
from ctrl_ransac_nb.tool.files import workbooks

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
