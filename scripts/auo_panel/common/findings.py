# SPDX-License-Identifier: GPL-2.0-only
"""The result of one check, and the JSON object that holds a command's results."""

import json
from dataclasses import dataclass, field
from enum import Enum
from typing import Iterable, Mapping, Union

from .. import __version__

# Raise this only when a key or a value changes its meaning. Adding one is compatible.
JSON_FORMAT = 1


class Status(Enum):
    """In order of increasing severity. The values appear in --json output."""

    NOTE = "note"
    OK = "ok"
    SKIPPED = "skipped"
    UNKNOWN = "unknown"
    FAILED = "failed"

    @property
    def severity(self) -> int:
        return list(Status).index(self)


@dataclass(frozen=True)
class Finding:
    """One result. Scripts may rely on id, status, subject and values, but not on the sentences.

    id       the kind of finding, in lower case with hyphens; it never changes between releases
    message  what was found, and what follows from it
    fix      what the user should do
    subject  what it is about: a node's path, a device, a signal or a file
    values   figures and names for scripts; a figure's key ends in its unit, as in "minimum_ms"
    """

    id: str
    status: Status
    message: str = ""
    fix: str = ""
    subject: str = ""
    values: Mapping[str, Union[str, float, None]] = field(default_factory=dict, hash=False)


def worst(*findings: Finding) -> Finding:
    """Return the most severe finding. If several are equally severe, return the first."""
    return max(findings, key=lambda finding: finding.status.severity)


def print_json(command: str, verdict: str, findings: Iterable[Finding], **more: object) -> None:
    """Print the one object of --json. Keys that only this command has go in more."""
    rows = [{"id": finding.id, "status": finding.status.value, "subject": finding.subject,
             "message": finding.message, "fix": finding.fix, "values": dict(finding.values)}
            for finding in findings]
    print(json.dumps({"format": JSON_FORMAT, "version": __version__, "command": command,
                      "verdict": verdict, "findings": rows, **more}, indent=2, allow_nan=False))
