"""What scripts need of the project. Run by itself, it prints the oldest allowed versions."""

import os
import re
import shutil
from configparser import ConfigParser
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NOTEBOOKS = [path for path in (ROOT / "nbs").rglob("*.ipynb") if path.parent.name[0] != "."]
Cell = dict[str, Any]


def setting(name: str) -> str:
    parser = ConfigParser()
    parser.read(ROOT / "settings.ini", encoding="utf-8")
    return parser["DEFAULT"][name]


def repository() -> str:
    """The repository's address, or ""."""
    return setting("repository").rstrip("/").removesuffix(".git")


def source_of(cell: Cell) -> str:
    """A cell's text, which a notebook may store as one string or as a list of lines."""
    return "".join(cell["source"])


def is_slide(cell: Cell) -> bool:
    """Whether a notebook's cell is for its deck, and not for the site or the book."""
    return "slide" in cell["metadata"].get("tags", ())


def chromium() -> str | None:
    """The browser that prints the book, if there is one."""
    return shutil.which(os.environ.get("CHROMIUM", "chromium"))


def hosted_links(address: str, notebook: str) -> dict[str, str]:
    """Links that open a notebook in Colab and in Binder, if the project is on GitHub."""
    if not (found := re.fullmatch(r"https://github\.com/([\w.-]+/[\w.-]+)", address)):
        return {}
    return {
        "Colab": f"https://colab.research.google.com/github/{found[1]}/blob/main/nbs/{notebook}",
        "Binder": f"https://mybinder.org/v2/gh/{found[1]}/main?labpath=nbs/{notebook}",
    }


if __name__ == "__main__":
    print(*(setting(name).replace(">=", "==") for name in ("requirements", "sklearn_requirements")))
