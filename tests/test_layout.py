"""The rules of the project's layout."""

import ast
import graphlib
import re
import tomllib

import pytest

from helpers import ROOT

# Each may import only those before it, within its own folder or from the folders before that.
ORDER = {
    "": "equations engine reports app",
    "engine": "version limits once role topics analyses errors spelling note keeping files units"
    " mends formulas reading editions loads library linking solving explaining sweeps analysis"
    " stages beams combining frames",
    "reports": "engines formulas document wording svg markups appending assets writers"
    " ownership data analysis_data sweep_tables pictures pages output",
}


def modules():
    for layer in ORDER[""].split():
        for path in (ROOT / layer).rglob("*.py"):
            parts = path.relative_to(ROOT).with_suffix("").parts
            yield parts[:-1] if parts[-1] == "__init__" else parts, path


def imports():
    """Each module with those that it imports, in a function or for its types too."""
    known, graph = dict(modules()), {}
    for module, path in known.items():
        package, graph[module] = path.relative_to(ROOT).parts[:-1], set()
        # Once installed, the other three lie within app.
        package = package if package[0] == "app" else ("app", *package)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = (*package[: len(package) - node.level + 1], *(node.module or "").split("."))
                for name in node.names:
                    whole = tuple(filter(None, (*base, name.name)))
                    options = (whole, whole[1:], whole[1:-1], whole[:-1])
                    graph[module].add(next(each for each in options if each in known))
    return graph


IMPORTS = imports()


@pytest.mark.parametrize("folder", ORDER)
def test_imports_run_one_way(folder):
    order, depth = ORDER[folder].split(), bool(folder)
    for module, imported in IMPORTS.items():
        for other in imported:
            if not folder or (module[0] == other[0] == folder and module[1:]):
                assert order.index(other[depth]) <= order.index(module[depth]), (module, other)


def test_no_imports_go_round_in_a_circle():
    assert len(list(graphlib.TopologicalSorter(IMPORTS).static_order())) == len(IMPORTS)


def test_the_engine_names_no_standard_and_evaluates_no_text():
    for path in (ROOT / "engine").rglob("*.py"):
        text = path.read_text("utf-8")
        assert not re.search(r"(?i)\b(asce|aci|aisc|nds|ibc)(\b|\d)", text), path
        assert not re.search(r"\b(eval|exec|sympify|parse_expr|lambdify)\(", text), path


def test_every_package_goes_into_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]
    layers = ("app", "engine", "equations", "reports")
    folders = [path.parent for layer in layers for path in (ROOT / layer).rglob("__init__.py")]
    names = {
        ".".join(("calcbook", *f.relative_to(ROOT).parts)).replace(".app", "") for f in folders
    }
    assert names == set(listed["packages"])


def test_the_library_names_its_files_one_way_and_keeps_examples_apart():
    for path in (ROOT / "equations").glob("*/*.toml"):
        headings = {*re.findall(r"^\[+(\w+)", path.read_text("utf-8"), re.MULTILINE)}
        assert re.fullmatch(r"[a-z_]+", path.stem), path
        is_of_examples = path.stem.startswith("examples")
        assert headings == {"examples"} if is_of_examples else "examples" not in headings, path


def test_only_its_own_folders_know_of_a_beam():
    for module, path in modules():
        if module[0] in ("engine", "reports") and "beams" not in module:
            names = (getattr(n, "id", "") for n in ast.walk(ast.parse(path.read_text("utf-8"))))
            assert not [name for name in names if "beam" in name.lower()], path
            assert not [other for other in IMPORTS[module] if "beams" in other], path
