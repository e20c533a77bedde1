# SPDX-License-Identifier: GPL-2.0-only
"""Formats a finding as a line of check-display's text output."""

from ..common.findings import Finding, Status
from ..common.wrap import wrapped

# The left column. Each finding's id starts with one of these.
TOPICS = ("overlay", "driver", "video-path", "controller", "component", "connector", "mode",
          "frame-rate", "pixel-clock", "sequence", "backlight", "lamp", "log", "step")
# The exceptions, which check-board reports too
SHARED_IDS = {"stale-overlay": "overlay", "wrong-reference": "overlay"}

PREFIXES = {Status.FAILED: "WRONG: ", Status.UNKNOWN: "not known: ", Status.SKIPPED: "skipped: "}


def _row(topic: str, text: str) -> str:
    return wrapped(text, f"  {topic:13}")


def format_finding(finding: Finding) -> str:
    identifier = SHARED_IDS.get(finding.id, finding.id)
    topic = next(topic for topic in TOPICS if identifier.startswith(topic))
    rows = [_row(topic.replace("-", " "), PREFIXES.get(finding.status, "") + finding.message)]
    if finding.fix:
        rows.append(_row("", f"fix: {finding.fix}"))
    return "\n".join(rows)
