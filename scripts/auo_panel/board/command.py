# SPDX-License-Identifier: GPL-2.0-only
"""Check a board's device tree against the datasheet of an AUO notebook panel."""

import argparse
import sys
from typing import Iterator, Optional, Sequence

from ..common import cli
from ..common.errors import InputError
from ..common.findings import Finding, Status, print_json
from ..common.wrap import item, wrapped
from .checks import clock
from .checks.assessment import Assessment, Verdict
from .evaluation import Evaluation, NoPanelError, evaluate
from .output import text
from .output.simulation import print_wirings

COMMAND = "check-board"
EPILOG = """\
examples:
  Check a panel in place of the one that the running board has:
    auo-panel check-board /proc/device-tree --panel b154ew01
  Check it with the vendor's overlay, and write an overlay that fixes the tree:
    auo-panel check-board board.dtb --overlay lvds.dtbo --panel b173hw02 -o panel.dtbo
  Add a panel to a tree that has none:
    auo-panel check-board board.dtb --panel b154ew01 --on lvds_bridge \\
        --pins VDD=gpio1:10@3.3V,VLED=12V,LED_EN=gpio1:11,PWM=pwm2:0 -o panel.dtbo

exit status:
  0 if no fault was found, 1 if there is a fault, 2 if the input cannot be used"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options that evaluate() reads. The caller provides args.file."""
    parser.add_argument("--panel", metavar="NAME",
                        help="check this panel in place of the one that the tree has")
    parser.add_argument("--node", metavar="PATH",
                        help="the panel's node, if the tree has several panels")
    parser.add_argument("--overlay", metavar="FILE[,NAME=VALUE...]", action="append", default=[],
                        help="apply this overlay first, with these parameters; may be repeated")
    parser.add_argument("-I", dest="include", metavar="DIR", action="append", default=[],
                        help="search this directory for included files; may be repeated")
    parser.add_argument("-v", "--verbose", action="store_true",
                        help="also list the limits that are met")
    parser.add_argument("--on", metavar="OUTPUT",
                        help="connect the panel to this output, given as a label or a path")
    parser.add_argument("--pins", metavar="PIN=SOURCE,...", action="append", default=[],
                        help="the sources of VDD, VLED, LED_EN, PWM and HPD, as in "
                        "VDD=gpio1:10,PWM=pwm2:0; ~ means active low. Without --on, this rewires "
                        "the panel that the tree has")
    parser.add_argument("--disable", metavar="NODE", action="append", default=[],
                        help="with --on or --pins: disable a device that conflicts with the "
                        "panel; may be repeated")
    parser.add_argument("--clock", metavar="MHZ",
                        help="write a panel-timing that meets every limit at this pixel clock")
    parser.set_defaults(output=None, wiring=False)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__, epilog=EPILOG,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", metavar="FILE",
                        help="a DTB, a DTS, /sys/firmware/fdt or /proc/device-tree")
    add_arguments(parser)
    parser.add_argument("--json", action="store_true",
                        help="print one JSON object instead of text")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("-o", "--output", metavar="OUTFILE",
                        help="write the changes that the panel needs, as an overlay (.dtso, "
                        ".dtbo), a whole tree (.dtb) or a source fragment (any other name)")
    output.add_argument("--wiring", action="store_true",
                        help="print only the wiring, as parameters for the simulated board")
    return parser


def _changes(args: argparse.Namespace, evaluation: Evaluation) -> Iterator[str]:
    """Yield the paragraphs about the generated changes."""
    result, form = evaluation.result, evaluation.form
    for finding in evaluation.unfixable:
        yield wrapped(finding.message)
    if not result:
        for timing in evaluation.timings:
            yield f"With -o, the panel gets this panel-timing:\n{item(clock.describe(timing))}"
        return

    yield from text.output_notes(form, evaluation.output_notes)
    if not evaluation.is_rewired:
        for after in result.after:
            yield text.outlook(form, after, result.edits.unknown_names)
    if not args.output:
        yield ("Nothing was written. To install the change, run auo-panel install-dtb with the "
               "same\narguments. To write an overlay instead, add -o panel.dtbo.")
    elif any(after.verdict is Verdict.DO_NOT_PLUG_IN for after in result.after):
        yield f"Wrote {args.output}. Do not use it with the panel plugged in."
    else:
        yield f"Wrote {args.output}.\n{wrapped(result.advice(args.output))}"


def _print_text(args: argparse.Namespace, evaluation: Evaluation) -> None:
    if evaluation.is_stale:
        print(text.stale_overlay(evaluation.overlay_findings))
        return
    paragraphs = [text.format_assessments(evaluation.assessments, args.verbose),
                  text.overlay_notes(evaluation.overlay_findings), *_changes(args, evaluation)]
    print("\n\n".join(filter(None, paragraphs)))


def _panels(assessments: Sequence[Assessment]) -> list[dict[str, str]]:
    return [{"node": panel.board.node.path, "model": panel.board.sheet.model,
             "verdict": panel.verdict.value, "reason": panel.summary.reason,
             "next_step": panel.summary.next_step} for panel in assessments]


def _print_json(args: argparse.Namespace, evaluation: Evaluation) -> None:
    output = None
    if args.output and evaluation.result:
        output = {"file": args.output, "form": evaluation.form,
                  "panels": _panels(evaluation.result.after)}
    print_json(COMMAND, evaluation.verdict.value, evaluation.findings,
               panels=_panels(evaluation.assessments), output=output)


def execute(args: argparse.Namespace) -> Evaluation:
    """Evaluate the tree, write the file that -o names, and print the outcome."""
    if args.json and args.wiring:
        raise InputError("--wiring and --json cannot be used together", "bad-option")
    evaluation = evaluate(args)
    if args.output and evaluation.result:
        evaluation.result.save(args.output, evaluation.blob)

    if args.wiring and not evaluation.is_stale:
        print_wirings([assessment.board for assessment in evaluation.assessments])
    elif args.json:
        _print_json(args, evaluation)
    else:
        _print_text(args, evaluation)
    return evaluation


def _run(args: argparse.Namespace) -> int:
    try:
        evaluation = execute(args)
    except InputError as error:
        message = f"{args.file}: {error}" if args.file else str(error)
        if not (args.json and isinstance(error, NoPanelError)):
            raise InputError(message, error.identifier) from error
        # cli.run() would print the list of outputs as one message, which a script cannot use.
        first = Finding(error.identifier, Status.UNKNOWN, error.reason, subject=args.file)
        print_json(COMMAND, "error", [first, *error.findings])
        print(cli.printable(f"{COMMAND}: {message}"), file=sys.stderr)
        return cli.EXIT_UNKNOWN
    has_failed = evaluation.is_stale if args.wiring else evaluation.has_faults
    return cli.EXIT_FAILED if has_failed else cli.EXIT_OK


def main(argv: Optional[Sequence[str]] = None) -> int:
    args = _parser().parse_args(argv)
    return cli.run(COMMAND, lambda: _run(args), args.json)
