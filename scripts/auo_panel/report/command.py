# SPDX-License-Identifier: GPL-2.0-only
"""Check the driver's trace, or a capture of the panel's pins, against the datasheet."""

import argparse
import re
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path
from typing import Iterator, Optional

from ..common import cli, datasheets, progress, userfile
from ..common.datasheets import Datasheet
from ..common.errors import InputError
from ..common.files import write_file
from ..common.findings import Status, print_json
from . import diagram, trace, units, vcd_output
from .capture import analysis, csv_file, csv_header, session_file, vcd_file
from .capture.channel_map import ChannelMap
from .record import LINES, Record
from .results import VERDICTS, Result

EPILOG = """\
examples:
  Check the driver's trace, and draw it as waveform.svg:
    auo-panel report trace.txt -o waveform
  Check an oscilloscope's capture:
    auo-panel report scope.csv --panel b173hw02 --map VDD=CH1,VIDEO=CH2,LED_EN=CH3
  Check a logic analyser's capture from a script:
    auo-panel report cycle.sr --panel b154ew01 --map VDD=D0,VIDEO=D1 --json

The exit status is 0 if no violation was found, 1 if a limit is or may be
violated, and 2 if a file cannot be used.
"""
SIGNATURES = {".svg": diagram.SIGNATURE, ".vcd": vcd_output.SIGNATURE}


@contextmanager
def _errors_about(*paths: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{', '.join(paths)}: {error}", error.identifier) from error


def _require_panel(sheet: Optional[Datasheet]) -> Datasheet:
    if not sheet:
        raise InputError("a capture needs --panel, to select the datasheet", "no-panel")
    return sheet


def _is_csv(start: str, sheet: Optional[Datasheet]) -> bool:
    if trace.is_trace(start):
        return False
    return bool(sheet) or all(map(csv_header.is_sample_row, start.split("\n")[-4:-1]))


def _read_file(path: str, channels: ChannelMap, sheet: Optional[Datasheet],
               args: argparse.Namespace) -> list[Record]:
    """Return the records of a trace or of our own VCD. Add a capture's samples to channels."""
    rate = units.parse_rate(args.samplerate) if args.samplerate else 0
    if session_file.is_session(path):
        _require_panel(sheet)
        session_file.read(path, channels, rate)
        return []

    pieces = userfile.pieces(path)
    start = next(pieces)
    pieces = chain([start], pieces)
    if vcd_output.MARK in start:
        _require_panel(sheet)
        if channels.inverted or any(line != name for line, name in channels.mapped.items()):
            raise InputError("the wires of this VCD are already named after the lines; "
                             "omit --map", "bad-map")
        return [vcd_output.read(pieces)]
    if vcd_file.is_vcd(start):
        _require_panel(sheet)
        vcd_file.read(pieces, path, channels, rate)
        return []
    if _is_csv(start, sheet):
        _require_panel(sheet)
        options = csv_file.Options(rate, args.time_unit or "", args.volt_unit or "")
        csv_file.read(pieces, path, channels, options)
        return []
    return trace.parse(line for piece in pieces for line in piece.splitlines())


def _select_panel(records: list[Record], sheet: Optional[Datasheet]) -> list[Record]:
    selected = [record for record in records if sheet in (None, record.sheet)]
    if sheet and not selected:
        models = ", ".join(sorted({record.sheet.model for record in records}))
        raise InputError(f"it was recorded for {models}, not for {sheet.model}; correct --panel",
                         "wrong-panel")
    return selected


def _read_records(args: argparse.Namespace) -> list[Record]:
    sheet = datasheets.find(args.panel) if args.panel else None
    with closing(ChannelMap(args.map)) as channels, progress.enabled():
        for path in args.files:
            with _errors_about(path):
                if records := _read_file(path, channels, sheet, args):
                    if len(args.files) > 1:
                        raise InputError("only the files of one capture can be combined; "
                                         "check this file separately")
                    return _select_panel(records, sheet)
        with _errors_about(*args.files):
            return [analysis.analyse(channels, _require_panel(sheet))]


def _check_replaceable(path: Path) -> None:
    """Refuse to replace a file, unless it is empty or some release of this command wrote it."""
    if not path.is_file():
        return
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        start = file.read(1024)
    if start and not SIGNATURES[path.name[-4:]].match(start):
        raise InputError(f"{path} exists, and auo-panel report did not write it. Nothing was "
                         "written; give another name to -o", "would-overwrite")


def _write_outputs(results: list[Result], stem: str,
                   inputs: list[str]) -> tuple[list[str], list[str]]:
    """Return the files that were written, and those that were skipped because they are inputs."""
    texts = {}
    for result in results:
        name = stem
        if len(results) > 1:
            name += "-" + re.sub(r"[^\w.]", "-", result.record.panel)
        texts[f"{name}.svg"] = diagram.svg(result.record, result.intervals)
        texts[f"{name}.vcd"] = vcd_output.vcd(result.record)

    skipped = [name for name in texts
               if Path(name).exists() and any(map(Path(name).samefile, inputs))]
    written = [name for name in texts if name not in skipped]
    for name in written:
        _check_replaceable(Path(name))
    for name in written:
        write_file(name, texts[name].encode(errors="replace"))
    return written, skipped


def _report(args: argparse.Namespace) -> int:
    results = [Result(record) for record in _read_records(args)]
    results.sort(key=lambda result: result.status.severity, reverse=True)
    status = results[0].status
    written, skipped = _write_outputs(results, args.output, args.files) if args.output else ([], [])

    if args.json:
        print_json("report", VERDICTS[status],
                   [finding for result in results for finding in result.json_findings()],
                   panels=[result.json_summary() for result in results], written=written)
    else:
        for result in results:
            print(result.text())
        for name in skipped:
            print(f"Did not replace {name}, because it is the input file")
        if written:
            print(f"Wrote {' and '.join(written)}")
    return cli.EXIT_OK if status is Status.OK else cli.EXIT_FAILED


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog=EPILOG,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", metavar="FILE",
                        help="a trace, as text from tracefs or from trace-cmd report; "
                             "or the CSV, VCD or .sr files of one capture")
    parser.add_argument("-o", "--output", default="", metavar="STEM",
                        help="also write a timing diagram to STEM.svg and the edges to STEM.vcd")
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    group = parser.add_argument_group("options for captures")
    group.add_argument("--panel", metavar="NAME", help="the panel that was probed")
    group.add_argument("--map", action="append", default=[], metavar="LINE=CHANNEL,...",
                       help=f"assign channels to the lines {', '.join(LINES)}; "
                            "write ~CHANNEL if it is active low")
    group.add_argument("--samplerate", metavar="RATE",
                       help="the sample rate, such as 1MHz, if the file does not specify it")
    group.add_argument("--time-unit", type=units.symbol, choices=units.NS,
                       help="the unit of a CSV's time column, if the file does not specify it")
    group.add_argument("--volt-unit", type=units.symbol, choices=units.VOLTS,
                       help="the unit of a CSV's channels, if the file does not specify it")
    args = parser.parse_args()
    return cli.run("report", lambda: _report(args), args.json)
