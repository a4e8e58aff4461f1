"""No module reaches for another's private names, and the site lists every notebook."""

import ast

from project import ROOT


def private(name):
    return name.startswith("_") and not name.endswith("__")


def test_private_names_stay_at_home():
    for path in (ROOT / "ctrl_ransac_nb").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        own |= {
            getattr(node, "id", getattr(node, "attr", ""))
            for node in nodes
            if isinstance(getattr(node, "ctx", None), ast.Store)
        }
        used = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        used |= {node.name for node in nodes if isinstance(node, ast.alias)}
        assert set(filter(private, used)) <= own, path


def test_every_notebook_is_in_the_sidebar():
    sidebar, folder = (ROOT / "_quarto.yml").read_text(encoding="utf-8"), ROOT / "nbs"
    pages = [path.relative_to(folder).as_posix() for path in folder.rglob("*.ipynb")]
    assert not [page for page in pages if f" {page}\n" not in sidebar and "/." not in f"/{page}"]
