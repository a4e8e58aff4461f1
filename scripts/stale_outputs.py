"""Find the saved outputs that a notebook's code no longer prints. Pictures are not compared."""

import math
import re
from typing import Any

from bs4 import BeautifulSoup

from project import Cell, source_of

_NUMBER = re.compile(r"(\d+\.?\d*(?:e[-+]?\d+)?)")
_CLOSE = 1e-6  # the last digits of a long number depend on the processor


def shows_output(cell: Cell) -> bool:
    """Whether the site shows what a cell prints. A widget is dead without its kernel."""
    hidden = source_of(cell).startswith(("#| output: false", "#| hide"))
    return cell["cell_type"] == "code" and not hidden


def _text(output: dict[str, Any]) -> str:
    data = output.get("data", {})
    if "text/html" in data:  # the plain form of a wide table leaves columns out
        return BeautifulSoup("".join(data["text/html"]), "html.parser").get_text(" ")
    return "".join(output.get("text") or data.get("text/markdown") or data.get("text/plain", ""))


def _printed(cell: Cell) -> str:
    return " ".join(word for output in cell["outputs"] for word in _text(output).split())


def _same(saved: str, fresh: str) -> bool:
    old, new = _NUMBER.split(saved), _NUMBER.split(fresh)  # words and numbers by turns
    return old[::2] == new[::2] and all(
        math.isclose(float(a), float(b), rel_tol=_CLOSE)
        for a, b in zip(old[1::2], new[1::2], strict=True)
    )


def stale_outputs(saved: dict[str, Any], fresh: dict[str, Any]) -> list[str]:
    """Both texts of each cell that prints something other than what is saved."""
    return [
        f"Cell {number} shows\n  {_printed(old)}\nbut now prints\n  {_printed(new)}"
        for number, (old, new) in enumerate(zip(saved["cells"], fresh["cells"], strict=True))
        if shows_output(old) and not _same(_printed(old), _printed(new))
    ]
