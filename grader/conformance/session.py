"""A running library: its process, its functions, and the calls that it has been given."""

import os
import time
from collections import defaultdict, deque
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import shorten
from typing import Any, Literal

import numpy as np

from grader.conformance.calls import Array, Call
from grader.conformance.discovery import functions_of
from grader.conformance.functions import Function
from grader.conformance.hosts import Unavailable, host_for
from grader.conformance.targets import Target
from grader.runner.child import Child
from grader.runner.failure import Failure
from grader.runner.limits import Limits

Manner = Literal[
    "signature", "unsupported", "declined", "deliberate", "accident", "memory", "hang", "crash"
]
"""How a call failed to return: from a refusal that is plainly meant, to what never is."""

_REMEMBERED_CALLS = 1000
_SAMPLES_A_TIME_LIMIT = 20_000
_STOPS: dict[str, Manner] = {"raised": "deliberate", "timeout": "hang", "memory": "memory"}


@dataclass(frozen=True)
class Reply:
    """``result`` is the name of a type if the library returned no numbers."""

    result: Array | str = "nothing"
    out: Array | None = None
    seconds: float = 0.0
    input_changed: bool = False
    earlier_changed: bool = False
    manner: Manner | None = None
    message: str = ""


class Session:
    """Call `open` first, and `close` at the end."""

    def __init__(self, target: Target) -> None:
        self.target = target
        self.host = host_for(target)
        self.version: str | None = None
        self.functions: list[Function] = []
        self.history: deque[Call] = deque(maxlen=_REMEMBERED_CALLS)
        self.hangs = 0
        self.crashes = 0
        self.fatal_lengths: dict[int, set[str]] = defaultdict(set)
        """For a length, the functions that hung or crashed at it alone."""
        self._scratch = TemporaryDirectory(prefix="dftcheck-")
        self._command: list[str] = []
        self._child: Child | None = None

    def open(self) -> None:
        """Start the library and learn its functions, or raise `Unavailable`."""
        self._command = self.host.command(Path(self._scratch.name))
        child = self._running()
        greeting = child.start()
        if isinstance(greeting, Failure):
            raise Unavailable(
                f"While loading, it {greeting.message}.\n{child.output[-1000:]}".strip()
            )
        if "error" in greeting:
            raise Unavailable(f"It could not be loaded: {greeting['error']}")
        self.version = str(greeting.get("version") or "") or None
        is_python = self.target.file.language == "python"
        self.functions = functions_of(
            self.target.file, greeting["functions"] if is_python else None
        )
        if not self.functions:
            raise Unavailable(
                "It has no function with a name from numpy's FFT API, such as fft. "
                'A target file can name others under "functions".'
            )

    def close(self) -> None:
        self.restart()
        self._scratch.cleanup()

    def restart(self) -> None:
        """Have the next call meet a new process."""
        if self._child:
            self._child.close()
        self._child = None

    def ask(self, call: Call, expected: Array) -> Reply:
        """``expected`` gives the shape of any array that the caller must provide."""
        seconds = round(self._seconds * (1 + expected.size // _SAMPLES_A_TIME_LIMIT), 1)
        start = time.perf_counter()
        (value,) = self._running().call([self.host.request(call, expected)], seconds)
        self.history.append(call)
        if isinstance(value, Failure):
            return self._failed(value)
        if not isinstance(value, dict) or self.target.file.language == "program":
            value = {"result": value, "seconds": time.perf_counter() - start}
        if "raised" in value:
            return self._raised(value["raised"], value["manner"])
        result = _numbers(self.host.result(value["result"], call, expected))
        spent = float(np.sum(value.get("seconds", 0)))
        return Reply(**{**value, "result": result, "seconds": spent})

    @property
    def _seconds(self) -> float:
        # Once a library has hung, its verdict is settled, and waiting as long again buys nothing.
        return self.target.file.seconds / (10 if self.hangs else 1)

    def _running(self) -> Child:
        if self._child is None:
            self.history.clear()
            limits = Limits(
                wall_seconds=self._seconds * (3 if self.hangs else 1),
                load_seconds=max(60, self.target.file.seconds),
                memory_mb=4096,
                result_mb=256,
            )
            # OpenMP's idle threads spin by default, which on a busy machine looks like a hang.
            environment = {"OMP_WAIT_POLICY": "PASSIVE", **os.environ}
            self._child = Child.of(self._command, limits, environment, self.target.folder)
        return self._child

    def _failed(self, failure: Failure) -> Reply:
        manner = _STOPS.get(failure.kind, "crash")
        if failure.kind == "raised":
            return self._raised(failure.message, manner)
        self.hangs += manner == "hang"
        self.crashes += manner != "hang"
        # The history stays until the next call, since it may be what led to this.
        self._child = None
        return Reply(manner=manner, message=failure.message)

    def _raised(self, message: str, manner: Manner) -> Reply:
        refusals = (*self.target.file.refusals, *self.host.refusals)
        is_documented = any(text in message for text in refusals)
        short = shorten(message, 200, placeholder=" ...").rstrip(".") + "."
        return Reply(manner="unsupported" if is_documented else manner, message=f"raised {short}")


def _numbers(value: Any) -> Array | str:
    if isinstance(value, (str, np.ndarray)):
        return value
    try:
        array = np.asarray(value)
    except ValueError:
        return "ragged list"
    return array if array.dtype.kind in "biufc" else type(value).__name__
