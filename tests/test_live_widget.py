"""A real slider, moved in JupyterLab with a live kernel."""

import os
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from jupyter_server.serverapp import list_running_servers
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


@pytest.fixture
def lab(tmp_path):
    shutil.copy(Path(__file__).parent.parent / "nbs" / "01_ransac.ipynb", tmp_path)
    (settings := tmp_path / "settings" / "@jupyterlab" / "notebook-extension").mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    token = secrets.token_hex()
    folders = {
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    server = subprocess.Popen(
        [
            sys.executable,
            "-m",
            "jupyterlab",
            "--no-browser",
            "--allow-root",
            "--ip=127.0.0.1",
            "--expose-app-in-browser",
            f"--IdentityProvider.token={token}",
            "--LabApp.news_url=None",
            "--LabApp.extension_manager=readonly",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        ],
        cwd=tmp_path,
        env=os.environ | {name: str(tmp_path / folder) for name, folder in folders.items()},
    )
    try:
        for _ in range(600):
            time.sleep(0.2)
            if running := list(list_running_servers(str(tmp_path / "runtime"))):
                break
        yield f"{running[0]['url']}lab/tree/01_ransac.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(60)


def test_a_slider_redraws_the_picture(page, lab):
    page.set_default_timeout(120_000)
    page.goto(lab)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    page.evaluate("void window.jupyterapp.commands.execute('notebook:run-all-cells')")
    caption, picture = page.locator(".widget-html-content"), page.locator("img.widget-image")
    expect(caption).to_contain_text("Model 1 has 10 inliers", timeout=120_000)
    before = picture.get_attribute("src")
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(caption).to_contain_text("Model 2 has 9 inliers", timeout=60_000)
    expect(picture).not_to_have_attribute("src", before, timeout=60_000)
