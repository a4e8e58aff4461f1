"""JupyterLite for the site: the lessons, run by Python in the visitor's browser."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from project import ROOT, is_slide, source_of

PYODIDE = "https://cdn.jsdelivr.net/pyodide/v0.27.7/full/pyodide.js"
# Pure-Python packages that the site serves itself, as they are installed here, licences included.
BUNDLED = [
    "ipywidgets",
    "mpmath",
    "tqdm",
    "openpyxl",
    "et_xmlfile",
    "charset_normalizer",
    "formulaic",
    "interface_meta",
    "narwhals",
    "wrapt",
    "typing_extensions",
]
SETUP = """# This fetches the package, into your browser. It takes a little while the first time.
import site, js, pyodide_js
from pyodide.http import pyfetch

await pyodide_js.loadPackage(["numpy", "scipy", "pandas", "matplotlib", "joblib"])
archive = await pyfetch(js.location.href.split("/extensions/")[0] + "/packages.zip")
await archive.unpack_archive(extract_dir=site.getsitepackages()[0])"""


def runnable() -> list[Path]:
    """The notebooks that can be run on the site."""
    return [*sorted((ROOT / "nbs").glob("[0-9]*.ipynb")), ROOT / "nbs/guide/your_table.ipynb"]


def for_browser(path: Path) -> dict[str, Any]:
    """A notebook with a set-up cell for the browser, and without its hidden tests and slides."""
    notebook: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
    cells = [
        cell
        for cell in notebook["cells"]
        if not (source_of(cell).startswith("#| hide") or is_slide(cell))
    ]
    for cell in cells:
        source = source_of(cell)
        if cell["cell_type"] == "markdown":  # only the lessons are there to be linked to
            source = re.sub(r"\[([^]]*)\]\((?!\d\d_|#)[^)]*\)", r"\1", source)
        cell["source"] = re.sub(r"(?m)^#\| (?!code-summary).*\n?", "", source).replace(
            "#| code-summary:", "#"
        )
    setup: dict[str, Any] = {
        "cell_type": "code",
        "id": "setup",
        "metadata": {},
        "outputs": [],
        "execution_count": None,
    }
    notebook["cells"] = [
        *cells[:2],
        setup | {"source": SETUP},
        *filter(lambda cell: cell["source"], cells[2:]),
    ]
    # Under any other name, a dialog asks which kernel to use.
    notebook["metadata"]["kernelspec"] = {
        "name": "python",
        "display_name": "Python",
        "language": "python",
    }
    return notebook


def installed(name: str) -> dict[str, Path]:
    return {file.as_posix(): Path(str(file.locate())) for file in distribution(name).files or ()}


def pack(files: dict[str, Path], target: Path) -> None:
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, path in files.items():
            unwanted = path.suffix in (".pyc", ".so", ".pyd") or path.name == "direct_url.json"
            if path.is_file() and not unwanted and not name.startswith(".."):
                archive.write(path, name)


def bundle(target: Path) -> None:
    files = {
        path.relative_to(ROOT).as_posix(): path for path in (ROOT / "ctrl_ransac_nb").rglob("*")
    }
    for name in BUNDLED:
        files |= installed(name)
    pack(files, target)


def build_lite(target: Path) -> None:
    kernel = {"@jupyterlite/pyodide-kernel-extension:kernel": {"pyodideUrl": PYODIDE}}
    settings: dict[str, Any] = {"litePluginSettings": kernel, "exposeAppInBrowser": True}
    # Draw every cell at once, so that the browser's own search finds all of a lesson.
    overrides = {"@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"}}
    with tempfile.TemporaryDirectory() as name:
        (files := (folder := Path(name)) / "files").mkdir()
        for path in runnable():
            (files / path.name).write_text(json.dumps(for_browser(path)), encoding="utf-8")
        # The kernel needs this one to start, and would otherwise ask a package index for it.
        (wheels := folder / "pypi").mkdir()
        pack(installed("comm"), wheels / f"comm-{distribution('comm').version}-py3-none-any.whl")
        (folder / "jupyter-lite.json").write_text(json.dumps({"jupyter-config-data": settings}))
        (folder / "overrides.json").write_text(json.dumps(overrides))
        command = [
            sys.executable,
            "-m",
            "jupyterlite_core",
            "build",
            "--apps=lab",
            "--no-sourcemaps",
        ]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stdout + done.stderr)
        shutil.move(folder / "_output", target)
    bundle(target / "packages.zip")
