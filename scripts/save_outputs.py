"""Run notebooks and save their outputs, less what the site cannot show or git should not keep."""

import base64
import io
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from PIL import Image

from project import ROOT, repository

NOTEBOOKS = ROOT / "nbs"
RUNNER = (
    "import sys; from nbdev.test import test_nb; sys.exit(not test_nb(sys.argv[1], save=True)[0])"
)


def shrink(output: dict[str, Any]) -> None:
    """Store a figure at the size it is shown, with a palette."""
    image = Image.open(io.BytesIO(base64.b64decode("".join(output["data"]["image/png"])))).convert(
        "RGB"
    )
    if shown := output["metadata"].pop("image/png", None):
        image = image.resize((shown["width"], shown["height"]), Image.Resampling.LANCZOS)
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(png := io.BytesIO(), "png", optimize=True)
    output["data"]["image/png"] = base64.b64encode(png.getvalue()).decode()


def tidy(path: Path) -> None:
    notebook = json.loads(path.read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        cell["metadata"].pop("execution", None)
        if cell["cell_type"] == "code":
            cell["execution_count"] = None
            if "google.colab" in "".join(cell["source"]):  # a lesson's set-up cell
                address = f'REPOSITORY = "{repository()}"'
                cell["source"] = [
                    re.sub('REPOSITORY = ".*"', address, line) for line in cell["source"]
                ]
                cell["metadata"]["jupyter"] = {"source_hidden": True}
            # A widget is dead without its kernel, so each is followed by a still figure.
            if "".join(cell["source"]).startswith(("#| output: false", "#| hide")):
                cell["outputs"] = []
            for output in cell["outputs"]:
                if "execution_count" in output:
                    output["execution_count"] = None
                if "image/png" in output.get("data", {}):
                    shrink(output)
    text = json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False)
    path.write_text(text + "\n", encoding="utf-8")


def refresh(path: Path) -> bool:
    passed = subprocess.run([sys.executable, "-c", RUNNER, path]).returncode == 0
    if passed:
        tidy(path)
    return passed


if __name__ == "__main__":
    everything = [path for path in NOTEBOOKS.rglob("*.ipynb") if path.parent.name[0] != "."]
    chosen = [Path(name).resolve() for name in sys.argv[1:]] or everything
    with ThreadPoolExecutor(2) as pool:
        outcomes = list(pool.map(refresh, chosen))
    sys.exit(not all(outcomes))
