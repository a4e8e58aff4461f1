import json
import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from ctrl_ransac_nb.tool.cli.command import main
from project import ROOT


@pytest.fixture
def command(tmp_path, capsys):
    """Run the command on a path, text or bytes. Gives the exit code, output and errors."""

    def command(source, *flags):
        if not isinstance(source, Path):
            content = source.encode() if isinstance(source, str) else source
            (source := tmp_path / "table.dat").write_bytes(content)
        code = main([str(source), *map(str, flags)])
        return code, *capsys.readouterr()

    return command


@pytest.fixture
def document(command):
    """The same, for a run that must succeed. Gives its JSON."""

    def document(source, *flags):
        code, out, err = command(source, *flags, "--format", "json")
        assert code == 0, err
        return json.loads(out, parse_constant=pytest.fail)

    return document


@pytest.fixture
def page():
    """A browser page that can reach only local files and this machine."""
    program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    assert program, "Install Chromium, or name a browser in CHROMIUM."
    with sync_playwright() as playwright:
        nowhere = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        browser = playwright.chromium.launch(executable_path=program, args=[nowhere])
        page = browser.new_page(viewport={"width": 1440, "height": 900}, has_touch=True)
        page.context.route(
            lambda url: url.startswith("http") and "//127.0.0.1:" not in url,
            lambda route: route.abort(),
        )
        yield page
        browser.close()


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture
def site():
    """The address of the built site."""
    assert (built := ROOT / "_docs").exists(), "Build the site first: make docs teach."
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=built))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/"
    server.shutdown()
