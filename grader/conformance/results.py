"""What a run finds. The reports read these and compute nothing."""

from dataclasses import dataclass
from typing import Literal, cast

Status = Literal["passed", "inaccurate", "wrong", "error", "not-offered", "skipped"]
Verdict = Literal["conforms", "inaccurate", "wrong", "error"]
FAILURES: tuple[Status, ...] = ("wrong", "error", "inaccurate")
"""The statuses that count against a library, the gravest first."""


@dataclass(frozen=True)
class Script:
    """A stand-alone program that fails while the defect is there."""

    suffix: str
    text: str


@dataclass(frozen=True)
class Finding:
    status: Status
    message: str
    script: Script | None = None


@dataclass(frozen=True)
class Check:
    """``subject`` is a function's name or "law", and ``aspect`` is the rest of the id."""

    subject: str
    aspect: str
    status: Status
    calls: int = 0
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()
    known: str | None = None
    """The target file's note, if it lists this failure as a known defect."""

    @property
    def id(self) -> str:
        return f"{self.subject}.{self.aspect}"

    @property
    def has_failed(self) -> bool:
        return self.status in FAILURES

    @property
    def details(self) -> str:
        """Each finding and its script, as plain text."""
        parts = ((f.message, f.script.text if f.script else "") for f in self.findings)
        return "\n\n".join(text for pair in parts for text in pair if text)


@dataclass(frozen=True)
class Curve:
    """The error in eps at each length. For a DCT or DST, it is that of the worst type."""

    function: str
    operation: str
    precision: str
    lengths: tuple[int, ...]
    errors: tuple[float, ...]
    limits: tuple[float, ...]


@dataclass(frozen=True)
class TargetResult:
    id: str
    title: str
    language: str
    version: str | None
    checks: tuple[Check, ...]
    curves: tuple[Curve, ...] = ()
    operations: tuple[tuple[str, str], ...] = ()
    """Each function's name, and what it computes."""
    suggestion: str | None = None
    """YAML that would fit the conventions that were seen."""

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if check.has_failed]

    @property
    def causes(self) -> list[Check]:
        """The failures less the laws, each of which breaks because of one of these."""
        causes = [check for check in self.failures if check.subject != "law"]
        return sorted(causes, key=lambda check: FAILURES.index(check.status))

    def count(self, *statuses: Status) -> int:
        return sum(check.status in statuses for check in self.checks)

    @property
    def verdict(self) -> Verdict:
        statuses = {check.status for check in self.checks}
        return cast(Verdict, next((s for s in FAILURES if s in statuses), "conforms"))

    @property
    def is_acceptable(self) -> bool:
        """Whether every failure is a known defect."""
        return all(check.known for check in self.failures)
