"""The built site (make docs), in a real browser."""

import json
import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser
ROOT = Path(__file__).parent.parent
SITE, KATEX = ROOT / "_docs", ROOT / ".cache/katex/node_modules/katex/dist"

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
        figures: all('img').map(image => image.naturalWidth > 0),
        wide: all('.katex-display, table').filter(n => n.scrollWidth > main.clientWidth).length,
        clipped: all('pre').filter(n => n.scrollWidth > n.clientWidth + 1).length,
        overflow: document.documentElement.scrollWidth > window.innerWidth,
    };
}"""


@pytest.fixture
def site(page):
    assert SITE.exists() and KATEX.exists(), (
        "Build the site and fetch KaTeX first, as .ci/run does."
    )
    page.route(
        "**/katex@*/dist/**",
        lambda route: route.fulfill(path=KATEX / route.request.url.split("/dist/")[1]),
    )
    server = ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=SITE)
    )
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/"
    server.shutdown()


def test_every_page(page, site):
    pages = {}
    for path in sorted(SITE.rglob("*.html")):
        page.goto(site + (name := path.relative_to(SITE).as_posix()))
        pages[name] = page.evaluate(INSPECT)
    assert len(pages) >= len(NOTEBOOKS)

    linked = set()
    for name, found in pages.items():
        assert not re.search(
            r"^#\| |Panel\(children|<Figure size|Traceback.*\n +File", found["text"], re.M
        ), name
        assert not re.search(r"\$|\\[a-z(\[]|:::|>>>", found["prose"]), name
        assert all(found["figures"]) and not (
            found["mathErrors"] or found["wide"] or found["overflow"]
        ), name
        assert not found["clipped"], name
        if re.match(r"0\d_", name):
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
    page.locator("a:visible", has_text="Computing it far out").first.click()
    expect(page).to_have_url(re.compile("truncated_normal"))
