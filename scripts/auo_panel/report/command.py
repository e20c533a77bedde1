# SPDX-License-Identifier: GPL-2.0-only
"""Holds a saved auo_panel_edge trace, or a capture of the panel's lines, to the datasheet.

Exits with 1 if a limit is or may be broken, and with 2 if the file cannot be used.
"""

import argparse
import re
import sys
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path
from typing import Iterator, Optional

from ..common import datasheets, progress, userfile
from . import edges, meter, saved, trace, waveform
from .capture import analysis, csv_file, csv_head, session_file, units, vcd_file
from .capture.channels import Probes
from ..common.datasheets import Datasheet
from ..common.errors import InputError
from .table import findings, table, verdict


def _draw(record: edges.Record, intervals: list[meter.Interval], stem: str,
          inputs: list[str]) -> None:
    written = []
    for suffix, text in (".svg", waveform.svg(record, intervals)), (".vcd", saved.vcd(record)):
        path = Path(stem + suffix)
        try:
            if path.exists() and any(map(path.samefile, inputs)):
                print(f"Left {path} alone, as it is the capture")
                continue
            path.write_text(text, encoding="utf-8", errors="replace")
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from error
        written.append(stem + suffix)
    print(f"Wrote {' and '.join(written)}")


@contextmanager
def _about(*paths: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{', '.join(paths)}: {error}") from error


def _needs(sheet: Optional[Datasheet]) -> Datasheet:
    if not sheet:
        raise InputError("a capture needs --panel, to say whose limits apply")
    return sheet


def _read(path: str, probes: Probes, sheet: Optional[Datasheet],
          args: argparse.Namespace) -> list[edges.Record]:
    """Samples go to the probes. A trace, or a VCD of our own, has records already."""
    hertz = units.hertz(args.samplerate) if args.samplerate else 0
    if session_file.is_session(path):
        _needs(sheet)
        session_file.read(path, probes, hertz)
        return []

    pieces = userfile.pieces(path)
    head = next(pieces)
    pieces = chain([head], pieces)
    if saved.MARK in head:
        _needs(sheet)
        if probes.inverted or any(line != name for line, name in probes.mapped.items()):
            raise InputError("this VCD has its lines named already; leave out --map")
        return [saved.read("".join(pieces))]
    if vcd_file.is_vcd(head):
        _needs(sheet)
        vcd_file.read(pieces, path, probes, hertz)
    elif not trace.is_trace(head) and (sheet or all(map(csv_head.is_row, head.split("\n")[-4:-1]))):
        _needs(sheet)
        csv_file.read(pieces, path, probes, hertz, args.time_unit, args.volt_unit or "")
    else:
        return trace.parse(line for piece in pieces for line in piece.splitlines())
    return []


def _of_panel(records: list[edges.Record], sheet: Optional[Datasheet]) -> list[edges.Record]:
    chosen = [record for record in records if sheet in (None, record.sheet)]
    if sheet and not chosen:
        models = sorted({record.sheet.model for record in records})
        raise InputError(f"it is a trace of {', '.join(models)}, not of {sheet.model}")
    return chosen


def _records(args: argparse.Namespace) -> list[edges.Record]:
    sheet = datasheets.find(args.panel) if args.panel else None
    with closing(Probes(args.map)) as probes, progress.shown():
        for path in args.files:
            with _about(path):
                if records := _read(path, probes, sheet, args):
                    if args.files[1:]:
                        raise InputError("only a capture, with --panel, can be several files")
                    return _of_panel(records, sheet)
        with _about(*args.files):
            return [analysis.analyse(probes, _needs(sheet), "capture")]


def report(args: argparse.Namespace) -> bool:
    """Returns whether every limit holds. With several panels, the gravest verdict leads."""
    records = _records(args)
    answers = [(verdict(record, intervals), record, intervals)
               for record, intervals in zip(records, map(meter.measure, records))]
    answers.sort(key=lambda answer: -edges.KINDS.index(answer[0].kind))
    for lead, record, intervals in answers:
        found = findings(record, intervals) if record is answers[-1][1] else []
        print(lead.text, table(record, intervals), *found, sep="\n")
        if args.output:
            panel = "-" + re.sub(r"[^\w.]", "-", record.panel) if len(records) > 1 else ""
            _draw(record, intervals, args.output + panel, args.files)
    return answers[0][0].kind == edges.NOTE


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE",
                        help="the text of tracefs's trace file or of trace-cmd report; or the VCD, "
                             "CSV or .sr files of one capture")
    parser.add_argument("-o", "--output", default="", metavar="STEM",
                        help="also write STEM.svg and STEM.vcd")
    group = parser.add_argument_group("captures")
    group.add_argument("--panel", metavar="NAME", help="the panel that was probed")
    group.add_argument("--map", action="append", default=[], metavar="LINE=CHANNEL,...",
                       help=f"which channel is which of {', '.join(edges.LINES)}; "
                            "~CHANNEL is active low")
    group.add_argument("--samplerate", metavar="RATE",
                       help="for a file that does not show it, as in 1MHz")
    group.add_argument("--time-unit", type=units.symbol, choices=units.NS,
                       help="for a CSV whose time column names none")
    group.add_argument("--volt-unit", type=units.symbol, choices=units.VOLTS,
                       help="for a CSV whose channels name none, as in mV")
    args = parser.parse_args()

    try:
        return 0 if report(args) else 1
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
