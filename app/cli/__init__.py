"""The command line. Nothing heavy is imported until a command needs it."""

import atexit
import errno
import gc
import os
import sys
import warnings
from contextlib import suppress
from typing import Any

import click

from ..engine.errors import CalcError, Refusal
from ..engine.files import recording_reads
from ..engine.topics import Code
from ..engine.version import VERSION
from .books import build, new, open_, run, serve
from .library import audit, codes, verify
from .options import complain, refuse, warn, with_sheets_matched
from .questions import diff, sweep, trace
from .quick_start import import_lightly, with_a_deep_stack
from .worksheets import import_


class _Commands(click.Group):
    def resolve_command(
        self, context: click.Context, words: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(context, words)
        return name, command, with_sheets_matched(command, rest) if command else rest

    def invoke(self, context: click.Context) -> Any:
        try:
            with warnings.catch_warnings(), recording_reads(set()):
                warnings.simplefilter("default", UserWarning)
                warnings.showwarning = lambda message, *_, **__: warn(message)
                return super().invoke(context)
        except CalcError as error:
            refuse(error, context)
        except OSError as error:
            if error.errno != errno.ENOSPC:
                raise
            refuse(
                Refusal("the output is not whole, since the disk is full", code=Code.FILE), context
            )
        except KeyboardInterrupt:
            complain("\nStopped.")
            context.exit(130)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(VERSION, message="calcbook %(version)s")
def calcbook() -> None:
    """Structural calculation books from Markdown sheets.

    Exit status: 0; 1 if a check or an expect fails; 2 for bad input; 130 after Ctrl+C.
    """


for _command in (open_, build, run, serve, new, import_, audit, trace, diff, sweep, codes, verify):
    calcbook.add_command(_command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Windows gives a redirected stream a code page that has no Greek.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # A run makes many small objects and almost no cycles, so frequent collections only cost time.
    once = sys.argv[1:2] in (["run"], ["build"]) and not {"-h", "--help"} & {*sys.argv}
    gc.set_threshold(1_000_000 if once else 200_000, 20, 100)
    if once:
        import_lightly()
    try:
        with_a_deep_stack(lambda: calcbook(prog_name="calcbook", windows_expand_args=False))
    except SystemExit as ending:
        # Taking every object apart would add a tenth to a short run.
        with suppress(OSError, ValueError, AttributeError):
            sys.stdout.flush()
            sys.stderr.flush()
            atexit._run_exitfuncs()
            os._exit(int(ending.code or 0))
        raise
