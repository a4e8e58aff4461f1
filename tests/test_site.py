"""The built site (make docs), in a real browser."""

import json
import re
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser
ROOT = Path(__file__).parent.parent
SITE = ROOT / "_docs"
LESSONS = sorted(path.stem for path in (ROOT / "nbs").glob("[0-9]*.ipynb"))

NOTEBOOKS = [path for path in (ROOT / "nbs").rglob("*.ipynb") if path.parent.name[0] != "."]
INSPECT = """() => {
    const main = document.querySelector('main'), all = query => [...main.querySelectorAll(query)];
    const prose = main.cloneNode(true);
    const others = 'pre, code, .katex, .cell-output, script, style';
    prose.querySelectorAll(others).forEach(node => node.remove());
    return {
        links: [...document.querySelectorAll('a[href]')].map(link => link.href),
        ids: [...document.querySelectorAll('[id]')].map(node => node.id),
        text: main.textContent,
        prose: prose.textContent,
        typeset: all('.katex').length,
        mathErrors: all('.katex-error').length,
        figures: all('img').map(image => image.naturalWidth > 0 && image.alt.length > 30),
    };
}"""
# What does not fit the window: code, a formula, a verdict, the page, or on a wide screen a table.
CUT_OFF = """wide => {
    const all = query => [...document.querySelectorAll(query)].filter(n => n.offsetParent);
    const tables = wide ? ', main table, main .cell-output-display' : '';
    const scrolls = all(`main pre, main .katex-display${tables}`)
        .filter(n => n.scrollWidth > n.clientWidth + 2);
    const right = n => n.getBoundingClientRect().right;
    const verdicts = all('.ctrl-ransac td')
        .filter(n => /certified|confirmed|anomaly/.test(n.textContent))
        .filter(n => right(n) > right(n.closest('div')) + 1);
    const page = document.documentElement.scrollWidth > window.innerWidth ? ['the page'] : [];
    return [...scrolls, ...verdicts].map(n => n.textContent.slice(0, 60)).concat(page);
}"""


def test_every_page(page, site):
    pages, cut_off = {}, {}
    elsewhere = []
    page.on("request", lambda r: r.url.startswith((site, "data:")) or elsewhere.append(r.url))
    apart = {*SITE.glob("lite/**/*.html"), *SITE.glob("teach/**/*.html")}
    for path in sorted(set(SITE.rglob("*.html")) - apart):
        page.goto(site + (name := path.relative_to(SITE).as_posix()))
        pages[name] = page.evaluate(INSPECT)
        page.evaluate("document.querySelectorAll('details').forEach(n => n.open = true)")
        for width in (390, 1366, 1440):
            page.set_viewport_size({"width": width, "height": 900})
            cut_off[name, width] = page.evaluate(CUT_OFF, width > 1000)
    assert len(pages) >= len(NOTEBOOKS) and not elsewhere
    assert not (faults := {where: found for where, found in cut_off.items() if found}), str(faults)

    linked = set()
    for name, found in pages.items():
        assert not re.search(
            r"^#\| |Panel\(children|<Figure size|\wWarning: |Traceback.*\n +File",
            found["text"],
            re.M,
        ), name
        assert not re.search(r"\$|\\[a-z(\[]|:::|>>>", found["prose"]), name
        assert all(found["figures"]) and not found["mathErrors"], name
        if re.match(r"(0\d|1[1-9])_", name):
            assert (
                found["typeset"] and len(found["figures"]) >= 2 and "Solution" in found["text"]
            ), name
        for link in map(urlparse, filter(lambda url: url.startswith(site), found["links"])):
            target = unquote(link.path[1:]) or "index.html"
            assert (SITE / target).is_file(), (name, target)
            assert not link.fragment or unquote(link.fragment) in pages[target]["ids"], (name, link)
            linked |= {target} - {name}
    assert set(pages) - linked <= {"404.html"}


def test_no_prose_is_lost_with_the_title():
    # nbdev turns the first cell into a title and a description, and drops whatever else it holds.
    for path in NOTEBOOKS:
        first = json.loads(path.read_text(encoding="utf-8"))["cells"][0]
        assert re.fullmatch(r"# .+\n\n> .+", "".join(first["source"])), path


def test_sidebar_and_search(page, site):
    page.goto(site)
    for section in ("Course", "Guide", "Experiments", "Reference"):
        expect(page.locator("#quarto-sidebar")).to_contain_text(section)
    page.keyboard.press("/")
    page.keyboard.type("Mills")
    page.locator("a:visible", has_text="The same ratio, in logs").first.click()
    expect(page).to_have_url(re.compile("truncated_normal"))


def test_search_results_fit_a_phone(page, site):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(site + "04_truncated_normal.html")
    page.locator(".quarto-btn-toggle").click()
    page.locator("#quarto-search input").click()
    page.keyboard.type("region")
    expect(results := page.locator(".smalldocs-search-results.show")).to_be_visible()
    box, side = results.bounding_box(), page.locator("#quarto-sidebar").bounding_box()
    assert box["x"] >= 0 and box["x"] + box["width"] <= side["x"] + side["width"] <= 390
    corner = [box["x"] + box["width"] - 20, box["y"] + min(box["height"], 300) - 10]
    assert results.evaluate("(n, at) => n.contains(document.elementFromPoint(...at))", corner)


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_slider_changes_the_figure_with_no_network(page, site, lesson):
    assert (SITE / f"{lesson}.html").stat().st_size < 3.2e6
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{site}{lesson}.html")
    page.context.set_offline(True)
    expect(page.get_by_role("link", name="Run this notebook")).to_have_attribute(
        "href", re.compile(lesson)
    )
    picture = page.locator(".exhibit img")
    for slider in (sliders := page.locator(".exhibit input[type=range]").all()):
        before = picture.get_attribute("src")
        slider.press("ArrowRight")
        assert picture.get_attribute("src") != before
    before = picture.get_attribute("src")
    sliders[0].tap(position={"x": 3, "y": 15})
    assert picture.get_attribute("src") != before
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") >= 720
