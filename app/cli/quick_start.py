"""Most of a short run goes on importing what it never uses. A command owns its process, so it may
put that off. The API may not, since its caller's sympy and pint must be whole.
"""

import os
import sys
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from typing import Any

# pint imports each of these that is installed, to hold arrays. No command gives it one.
_FOR_ARRAYS = ("numpy", "scipy", "pandas", "dask", "uncertainties")


def import_lightly() -> None:
    # Our arrays are small, and starting a thread for each core costs more than they do.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if "pint" not in sys.modules:
        hidden: dict[str, Any] = {name: None for name in _FOR_ARRAYS if name not in sys.modules}
        sys.modules.update(hidden)
        try:
            import_module("pint")
        finally:
            for name in hidden:
                del sys.modules[name]
    if "sympy" not in sys.modules:
        _import_core_of_sympy()


def _import_core_of_sympy() -> None:
    """The rest follows, in its usual order, when anything but these two classes is asked for."""
    spec = find_spec("sympy")
    assert spec
    sympy = sys.modules["sympy"] = module_from_spec(spec)

    def whole(name: str) -> Any:
        assert spec.loader
        del vars(sympy)["__getattr__"]
        spec.loader.exec_module(sympy)
        return getattr(sympy, name)

    try:
        core = import_module("sympy.core")
        vars(sympy).update(Basic=core.Basic, Expr=core.Expr, __getattr__=whole)
    except (ImportError, AttributeError):
        # A later sympy may not come apart here.
        for name in [name for name in sys.modules if name.partition(".")[0] == "sympy"]:
            del sys.modules[name]


def with_a_deep_stack(work: Callable[[], object]) -> None:
    """Python gets memory for its calls in small pieces, and returns each as soon as it can.

    Going in and out of deep formulas does so thousands of times. One huge call ends that, since
    the piece that it gets has as much room again.
    """

    def huge() -> None:
        work()

    huge.__code__ = huge.__code__.replace(co_stacksize=2**16)
    huge()
