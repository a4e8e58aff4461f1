"""Mend the index that Quarto makes for the site's search."""

import json
from html import escape, unescape
from pathlib import Path

from bs4 import BeautifulSoup


def _one_line(text: str) -> str:
    return " ".join(text.split())


def tidy_index(site: Path) -> None:
    """Take the folded solutions out of the index, and put each page's description in."""
    index = site / "search.json"
    entries = json.loads(index.read_text(encoding="utf-8"))
    for name in {entry["href"].partition("#")[0] for entry in entries}:
        page = BeautifulSoup((site / name).read_text(encoding="utf-8"), "html.parser")
        solutions = [_one_line(fold.get_text()) for fold in page.select("main details")]
        description = "".join(line.get_text() for line in page.select("main .description"))
        for entry in (entry for entry in entries if entry["href"].partition("#")[0] == name):
            text = _one_line(f"{'' if entry['section'] else description} {unescape(entry['text'])}")
            for solution in solutions:
                text = text.replace(solution, "")
            entry["text"] = escape(text, quote=False)
    index.write_text(json.dumps(entries), encoding="utf-8")
