"""JupyterLite on the built site, with Pyodide's CDN answered from the copy that .ci/run makes."""

import io

import pytest
from playwright.sync_api import expect

from ctrl_ransac_nb import load_dataset
from project import ROOT
from site_lite import PYODIDE

pytestmark = pytest.mark.browser
RUNTIME, PATIENCE = ROOT / ".cache/pyodide/full", 240_000
KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"


def run_all(page, address):
    """Follow a page's link, and run every cell of its notebook."""
    assert RUNTIME.exists(), "Run scripts/fetch_pyodide.py first, as .ci/run does."
    page.context.route(
        PYODIDE.replace("pyodide.js", "*"),
        lambda route: route.fulfill(
            path=RUNTIME / route.request.url.rpartition("/")[2],
            headers={"Access-Control-Allow-Origin": "*"},
        ),
    )
    page.set_default_timeout(PATIENCE)
    page.goto(address)
    page.get_by_role("link", name="Run this notebook").click()
    page.wait_for_function(f"{KERNEL}?.status === 'idle'")
    finished = page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
    errors = page.locator('[data-mime-type="application/vnd.jupyter.stderr"]', has_text="Error")
    assert finished and not errors.all_inner_texts()


def test_a_whole_lesson_runs_with_its_widget(page, site):
    run_all(page, site + "05_line_parametrisation.html")
    expect(page.locator(".jp-OutputArea", has_text="the answer changes near")).to_have_count(1)
    caption, picture = page.locator(".widget-html-content"), page.locator("img.widget-image")
    expect(caption).to_contain_text("At z = 5.1", timeout=PATIENCE)
    before = picture.get_attribute("src")
    # With the mouse, since JupyterLab takes the arrow keys for itself. The left end is negative.
    page.locator(".noUi-base").first.click(position={"x": 20, "y": 2})
    expect(caption).to_contain_text("At z = -", timeout=PATIENCE)
    expect(picture).not_to_have_attribute("src", before, timeout=PATIENCE)


def test_an_uploaded_workbook_is_analysed_and_goes_nowhere(page, site):
    run_all(page, site + "guide/your_table.html")
    X, y = load_dataset("hills")
    X.join(y).to_excel(content := io.BytesIO())
    sent = []
    page.context.on("request", lambda request: sent.append(request))
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files({"name": "races.xlsx", "mimeType": "", "buffer": content.getvalue()})
    expect(page.get_by_text("to check races.xlsx")).to_be_visible(timeout=PATIENCE)
    page.get_by_placeholder("leave empty to check all").fill("time")
    page.get_by_role("button", name="Analyse").click()
    report = page.frame_locator('iframe[title="The report"]').locator("body")
    expect(report).to_contain_text("3 suspects in 35 rows", timeout=PATIENCE)
    expect(report).to_contain_text("Knock Hill")
    # JupyterLite posts to its own service worker to list files. That stays in the browser.
    assert all(
        request.response().from_service_worker for request in sent if request.method != "GET"
    )
