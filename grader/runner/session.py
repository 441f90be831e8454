"""One submission, loaded in a child process, whatever its language."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

from grader.errors import DftcheckError
from grader.runner.batch import Batch, Container
from grader.runner.evidence import Cost, Trace
from grader.runner.failure import Failure
from grader.runner.loaded import Loaded
from grader.runner.replies import Replies

Replacements = Mapping[str, Callable[..., Any]]


class SessionError(DftcheckError):
    """A fault of ours inside one submission's process. Other submissions can still be run."""


class Session(Protocol):
    """A call that ends the child costs the rest of its batch; the next one starts a new child."""

    def __enter__(self) -> "Session": ...

    def __exit__(self, *_: object) -> None: ...

    @property
    def loaded(self) -> Loaded:
        """``skipped`` may change when a function that was not ``wanted`` is first called."""

    @property
    def output(self) -> str:
        """What the code has printed, up to the limit."""

    def call(
        self,
        key: str,
        batch: Batch,
        container: Container = "array",
        replace: Replacements | None = None,
        spoil: Sequence[str] = (),
    ) -> Replies:
        """Call a function once for each entry of ``batch``.

        For this batch alone, the student's functions whose keys are in ``replace`` give way to
        ours, and the library functions named in ``spoil`` return wrong values.
        """

    def watch(self, key: str, args: Sequence[Any], container: Container = "array") -> Trace:
        """Make one call, and record what it does."""

    def cost(self, key: str, args: Sequence[Any], container: Container = "array") -> Cost | Failure:
        """Measure one call."""

    def close(self) -> None: ...
