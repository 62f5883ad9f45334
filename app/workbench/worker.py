"""Sheets are worked in another process, so that a slow one holds up no save, and can be stopped."""

import gc
import multiprocessing
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from ..cli.quick_start import with_a_deep_stack
from ..engine.errors import CalcError, Refusal
from ..engine.files import recording_reads
from ..preview import caught

# Newer text waits this long for the work on older text, since stopping it loses all that is kept.
PATIENCE_SECONDS = 8.0


class Worker:
    """It answers for the methods of what `make` gives."""

    def __init__(self, make: Callable[[], object]) -> None:
        self._make, self._lock, self._since = make, threading.Lock(), 0.0
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs, self._make), daemon=True)
        self._process.start()
        theirs.close()

    def stop(self) -> None:
        self._process.kill()

    def is_free_within(self, seconds: float) -> bool:
        if is_free := self._lock.acquire(timeout=seconds):
            self._lock.release()
        return is_free

    def ask(self, method: str, arguments: dict[str, Any], urgent: bool = False) -> Any:
        while not self._lock.acquire(timeout=0.1):
            if urgent and time.monotonic() > self._since + PATIENCE_SECONDS:
                self.stop()
        try:
            self._since = time.monotonic()
            if not self._process.is_alive():
                self._start()
            self._pipe.send((method, arguments))
            answer, problems = self._pipe.recv()
        except (EOFError, OSError):
            self._process.join()
            raise Refusal("the calculation was stopped", "Change the sheet to try again.") from None
        finally:
            self._lock.release()
        if problems:
            raise problems
        return answer


def _work(pipe: Any, make: Callable[[], object]) -> None:
    with_a_deep_stack(partial(_answer, pipe, make))


def _answer(pipe: Any, make: Callable[[], object]) -> None:
    # Ctrl+C reaches every process of the terminal, and the server ends this one.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(1_000_000, 20, 100)
    desk = make()
    gc.freeze()
    with suppress(EOFError, OSError):
        while True:
            # In a pause, so that no keystroke has to wait for it.
            if not pipe.poll(2):
                gc.collect()
            method, arguments = pipe.recv()
            answer, problems = None, list[Refusal]()
            with caught(problems), recording_reads(set()):
                answer = getattr(desk, method)(**arguments)
            pipe.send((answer, CalcError(problems) if problems else None))
