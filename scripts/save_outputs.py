"""Run notebooks and save their outputs, less what the site cannot show or git should not keep."""

import base64
import io
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from fastcore.nbio import write_nb
from nbdev.clean import clean_nb
from nbdev.config import get_config
from PIL import Image

from project import NOTEBOOKS, ROOT, Cell, repository, source_of
from run_notebook import CellFailed, run_notebook
from stale_outputs import shows_output


def shrink(output: dict[str, Any]) -> None:
    """Store a figure at the size it is shown, with a palette."""
    image = Image.open(io.BytesIO(base64.b64decode("".join(output["data"]["image/png"])))).convert(
        "RGB"
    )
    if shown := output["metadata"].pop("image/png", None):
        image = image.resize((shown["width"], shown["height"]), Image.Resampling.LANCZOS)
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(png := io.BytesIO(), "png", optimize=True)
    output["data"]["image/png"] = base64.b64encode(png.getvalue()).decode()


def tidy(cell: Cell) -> None:
    if "google.colab" in source_of(cell):  # a lesson's set-up cell
        address = f'REPOSITORY = "{repository()}"'
        cell["source"] = re.sub('REPOSITORY = ".*"', address, source_of(cell))
        cell["metadata"]["jupyter"] = {"source_hidden": True}
    if not shows_output(cell):
        cell["outputs"] = []
    for output in cell["outputs"]:
        if "image/png" in output.get("data", {}):
            shrink(output)


def refresh(path: Path) -> str:
    """Save a notebook as `nbdev-clean` would leave it. Gives the error, if a cell fails."""
    try:
        notebook = run_notebook(path)
    except CellFailed as error:
        return str(error)
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            tidy(cell)
    clean_nb(notebook, allowed_cell_metadata_keys=get_config(ROOT).allowed_cell_metadata_keys)
    write_nb(notebook, path)
    return ""


if __name__ == "__main__":
    chosen = [Path(name).resolve() for name in sys.argv[1:]] or NOTEBOOKS
    with ProcessPoolExecutor(max_tasks_per_child=1) as pool:
        errors = list(filter(None, pool.map(refresh, chosen)))
    sys.exit("\n".join(errors) or None)
