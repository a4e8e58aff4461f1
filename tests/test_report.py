"""The report, in a real browser."""

import pytest

from ctrl_ransac_nb import load_dataset
from ctrl_ransac_nb.tool.cli.command import main

pytestmark = pytest.mark.browser


def test_the_report_stands_alone_and_keeps_text_as_text(page, tmp_path):
    X, y = load_dataset("hills")
    labels = {
        "Knock Hill": "<b>x</b>",
        "Bens of Jura": '"><script>alert(1)</script>',
        "Two Breweries": "$5 to $6",
    }
    X.join(y).rename(index=labels, columns={"time": "<i>t</i>"}).to_csv(
        source := tmp_path / "in.csv"
    )
    assert (
        main(
            [
                str(source),
                "--response",
                "<i>t</i>",
                "--report",
                str(report := tmp_path / "out.html"),
            ]
        )
        == 0
    )

    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    text = page.inner_text("body")
    for expected in (
        *labels.values(),
        "<i>t</i>",
        "3 suspects in 35 rows",
        "▲ suspect",
        "Does a straight line fit?",
        "3 confirmed",
        "Approximate",
        "Holm",
        "Settings",
        "Assumptions",
    ):
        assert expected in text
    assert page.locator("b, i, script").count() == 0
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 7
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
    assert page.evaluate("[...document.images].every(image => image.alt.length > 30)")
    for width in (390, 1366, 1440):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        box = page.locator("td", has_text="suspect").first.bounding_box()
        assert box["x"] + box["width"] <= width - 16 and box["y"] < 800


def test_long_words_do_not_push_the_notes_out_of_sight(page, tmp_path):
    names = ["The Rivertowne Brewing and Bottling Company", "Against the Grain Brewery"] * 50
    names[8] = "The Rivertown Brewing and Bottling Company"
    (source := tmp_path / "in.csv").write_text("\n".join(["brewery", *names]))
    assert main([str(source), "--report", str(report := tmp_path / "out.html")]) == 0
    page.set_viewport_size({"width": 1366, "height": 800})
    page.goto(report.as_uri())
    table = page.locator("table.dataframe")
    assert "it may be misspelt" in table.inner_text()
    assert table.evaluate("one => one.offsetWidth <= one.parentElement.clientWidth")
