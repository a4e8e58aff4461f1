"""The shape of the project: where notebooks lie, and what each module may import."""

import ast
import json
import subprocess
import sys
from collections import Counter
from importlib.util import resolve_name

from project import NOTEBOOKS, ROOT, source_of

PACKAGE, FOLDER = ROOT / "ctrl_ransac_nb", ROOT / "nbs"
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): path
    for path in PACKAGE.rglob("[a-z]*.py")
}
# A module may import from its own top folder and from earlier ones. The lessons' modules have none.
LAYERS = ["base", "", "inputs", "engine", "tool", "viz", "studies", "cli"]


def nodes_of(path):
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def layer(module):
    folder, dot, _ = module.partition(".")
    return LAYERS.index(folder if dot else "")


def imported_by(module):
    """The package's modules that one imports, wherever in its code it does so."""
    package, names = f"{PACKAGE.name}.{module}".rpartition(".")[0], set()
    for node in nodes_of(MODULES[module]):
        if isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), package)
            assert home != PACKAGE.name, f"{module} must import each name from its own module"
            names |= {home, *(f"{home}.{alias.name}" for alias in node.names)}
        elif isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
    return {other for other in MODULES if f"{PACKAGE.name}.{other}" in names}


def test_imports_run_one_way():
    pairs = [(module, other) for module in MODULES for other in imported_by(module)]
    assert ("tool.verdict.parts", "engine.ransac.algorithm") in pairs
    assert not [(module, other) for module, other in pairs if layer(other) > layer(module)]


def test_the_engine_prints_and_plots_with_nothing_of_the_tool():
    code = """if True:
        import sys
        from ctrl_ransac_nb import audit_ransac, certify, ctrl_ransac, load_dataset, selective_test
        result = ctrl_ransac(*load_dataset("hills"))
        for each in (result, result.certificate, result.coefficients()):
            repr(each), each.plot()
        print(*sys.modules)
    """
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert "ctrl_ransac_nb.engine" in loaded and "ctrl_ransac_nb.tool" not in loaded


def test_no_two_modules_share_a_name():
    counts = Counter(path.stem for path in MODULES.values())
    assert not [name for name, count in counts.items() if count > 1]


def test_no_two_classes_share_a_name():
    nodes = [node for path in MODULES.values() for node in nodes_of(path)]
    counts = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert not [name for name, count in counts.items() if count > 1]


def test_a_module_is_a_lesson_or_has_the_same_place_under_src():
    pages = {path.relative_to(FOLDER).with_suffix("").as_posix() for path in NOTEBOOKS}
    source = {page for page in pages if page.startswith("src/")} - {"src/package"}
    assert source == {f"src/{module.replace('.', '/')}" for module in MODULES if "." in module}


def test_every_source_page_has_prose_and_every_method_has_an_example():
    for path in (path for path in NOTEBOOKS if FOLDER / "src" in path.parents):
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"][1:]
        assert any(cell["cell_type"] == "markdown" for cell in cells), path
        top, *inner = path.relative_to(FOLDER / "src").parts
        if top == "engine" or (top == "tool" and inner[0] not in ("files", "report", "cli")):
            (place,) = (i for i, c in enumerate(cells) if source_of(c).startswith("## An example"))
            assert cells[0]["cell_type"] == "markdown" and cells[place + 1]["outputs"], path


def private(name):
    return name.startswith("_") and not name.endswith("__")


def test_private_names_stay_at_home():
    for path in PACKAGE.rglob("*.py"):
        nodes = nodes_of(path)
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
    sidebar = (ROOT / "_quarto.yml").read_text(encoding="utf-8")
    pages = [path.relative_to(FOLDER).as_posix() for path in NOTEBOOKS]
    assert [page for page in pages if f" {page}\n" not in sidebar] == ["readme.ipynb"]
