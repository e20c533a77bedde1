# SPDX-License-Identifier: GPL-2.0-only
"""Checks each of our panels in place of each mainline board's panel.

These are steps of scripts/tests/surveys/boards. They share files in the current directory.
"""

import json
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from auo_panel.board.checks.assessment import Assessment, Verdict
from auo_panel.board.load import source
from auo_panel.board.output.text import format_assessments
from auo_panel.board.tree import fdt
from auo_panel.board.tree.edits import Edits
from auo_panel.board.wiring import panels
from auo_panel.board.wiring.board import read_board
from auo_panel.board.write.result import Result, why_link_is_unsuitable
from auo_panel.common.datasheets import find

from tests.support.board_schemas import ORIGINALS, keep_for_validation
from tests.support.boards import BOARD
from tests.support.surveys import ROUND_TRIPS, copy_tree, in_tree_compatibles, summarize
from tests.support.wirings import WIRINGS

MAINLINE = Path("mainline.json")
SYNTHETIC = Path("synthetic.json")
# The simulated board checks edges, so it cannot check these limits.
STATIC_LIMITS = ("VDD", "VLED", "link", "clock")
# It never has a second consumer for a pin, and its brightness levels always ascend.
NOT_SIMULATED = ("pin-shared", "brightness-levels-descending")
# B150XG02 is left out, because it has the same link and pins as B154EW01.
SHEETS = [find(name) for name in ("b154ew01", "b173hw02", "b156zan03")]


def append_fragment(tree, fragment, output):
    """Append to the board's real source if it is available, or else to the decompiled tree."""
    dts = tree.with_suffix(".dts")
    text = dts.read_bytes() if dts.exists() else b""
    if not text or b"/include/" in text:
        text = subprocess.check_output(["dtc", "-q", "-I", "dtb", "-O", "dts", tree])
    subprocess.run(["dtc", "-q", "-o", output, "-"], input=text + fragment.encode(), check=True)


def fix_and_check(tree, panel, sheet, output):
    """Write a fragment or an overlay, apply it with dtc's tools, and check the merged tree."""
    blob = tree.read_bytes() if tree.suffix == ".dtb" else source.load_blob(str(tree))
    form = "overlay" if output.suffix == ".dtbo" else "fragment"
    root, merged = copy_tree(panel.root), output.with_suffix(f".{form}.dtb")
    result = Result(Edits(root), [read_board(root.find(panel.path), sheet)], form)
    result.save(str(output), blob)
    if form == "overlay":
        subprocess.run(["fdtoverlay", "-i", "-", "-o", merged, output], input=blob, check=True)
    else:
        append_fragment(tree, output.read_text(), merged)

    [predicted], root = result.after, fdt.parse(merged.read_bytes())
    board = read_board(root.find(predicted.board.node.path), sheet)
    # The second Result changes nothing if the first was complete, so it also assesses the tree.
    second = Result(Edits(root), [board], form)
    assert not second.edits, f"{merged} needs a second {form}"
    state = summarize(second.after[0])
    assert state == summarize(predicted), f"{merged} differs from what its {form} predicted"

    # check-board has warned that the schema rejects these names.
    for name in result.edits.unknown_names:
        board.node.properties.pop(name, None)
        board.node.children.pop(name, None)
    keep_for_validation([board.node], merged.stem)
    return state


def survey_panel(tree, number, node, sheet):
    board = read_board(node, sheet)
    before = Assessment(board)
    assert sheet.model in format_assessments([before])
    same_link = (board.link.channels == board.channels_needed and not board.link_differs and
                 (board.link.kind == "edp") == board.is_edp)
    row = {"tree": tree.stem, "node": node.path, "model": sheet.model, "same_link": same_link,
           "before": summarize(before)}
    if why_link_is_unsuitable(board) or board.is_edp and not board.link.kind:
        return row

    output = Path(f"fixed/{tree.stem}-{number}-{sheet.compatible[4:]}.dtsi")
    row["fragment"] = fix_and_check(tree, node, sheet, output)
    if same_link:
        row["overlay"] = fix_and_check(tree, node, sheet, output.with_suffix(".dtbo"))
    for name, (status, _) in row["fragment"]["limits"].items():
        assert status != "failed" or row["before"]["limits"][name][0] != "ok", \
            f"{output} violates {name}, which the original tree met"
    return row


def survey_tree(tree, root, sheets):
    rows = []
    for number, node in enumerate(panels.replaceable(root)):
        if "panel-timing" in node.children:
            keep_for_validation([node.children["panel-timing"]], tree.stem, ORIGINALS)
        rows += [survey_panel(tree, number, node, sheet) for sheet in sheets]
    return rows


def survey_mainline_tree(tree):
    root, compatibles = fdt.parse(tree.read_bytes()), in_tree_compatibles(tree)
    expected = {node.path for node in root.walk() if node.is_a(*compatibles) and node.enabled}
    rows = survey_tree(tree, root, SHEETS) if expected else []
    found = {row["node"] for row in rows}
    assert found == expected, f"{tree.name}: check-board finds {found}, the kernel {expected}"
    return rows


def survey_synthetic_tree(name):
    """The unit tests' boards have wirings that mainline lacks, such as a TC358775."""
    tree = Path("synthetic", re.sub(r"\W", "-", name) + ".dts")
    tree.write_text(BOARD + WIRINGS[name][0])
    root = source.load(str(tree))
    return survey_tree(tree, root, [sheet for _, sheet in panels.choose(root, None, None)])


def run(trees):
    Path("fixed").mkdir()
    Path("synthetic").mkdir()
    with ProcessPoolExecutor() as pool:
        synthetic = pool.map(survey_synthetic_tree, WIRINGS)
        mainline = pool.map(survey_mainline_tree, sorted(Path(trees).glob("*.dtb")))
        SYNTHETIC.write_text(json.dumps([row for rows in synthetic for row in rows]))
        results = [row for rows in mainline for row in rows]
    MAINLINE.write_text(json.dumps(results, indent=1))
    count = len({row["tree"] for row in results})
    assert count > 100, f"only {count} trees have a panel"


def simulated_states():
    """Yield a name and a summary for each tree that the simulated board can reproduce."""
    for path in (MAINLINE, SYNTHETIC, ROUND_TRIPS):
        for row in json.loads(path.read_text()):
            for stage in ("before", "fragment", "overlay", "placed"):
                if row.get(stage, {}).get("wiring"):
                    yield f"{row['tree']} with {row['model']}, {stage}", row[stage]


def wirings():
    print("\n".join(sorted({state["wiring"] for _, state in simulated_states()})))


def disagreements(state, outcome):
    """outcome is "refused", or "lit" followed by the limits that the simulation saw violated."""
    if bool(state["probe_failures"]) != (outcome[0] == "refused"):
        yield f"{' '.join(outcome)}, but check-board predicts {state['probe_failures']}"
        return
    if state["probe_failures"]:
        return
    if outcome[0] != "lit":
        yield " ".join(outcome)

    violated = set(outcome[1:])
    yield from (f"{name} is not checked" for name in violated - set(state["limits"]))
    for name, (status, cause) in state["limits"].items():
        if name in STATIC_LIMITS or cause in NOT_SIMULATED:
            continue
        if cause.startswith("transmitter-") and not state["has_model"]:
            continue
        # The simulation reports video without VDD under that limit, not under the interval's.
        if cause.startswith("transmitter-") and status == "failed" and \
                "input-without-VDD" in violated:
            continue
        if status == ("ok" if name in violated else "failed"):
            yield f"{name} is {status}, but the simulated board disagrees"


def compare(path):
    # The lines with an @ belong to board_timings.py.
    lines = [line for line in Path(path).read_text().splitlines() if "@" not in line]
    outcomes = {line.split()[0]: line.replace(",", " ").split()[1:] for line in lines}
    faults = {f"{state['wiring']}: {fault}": name for name, state in simulated_states()
              for fault in disagreements(state, outcomes.get(state["wiring"], ["not run"]))}
    for fault, name in faults.items():
        print(f"{name}: {fault}")
    refused = sum(outcome[0] == "refused" for outcome in outcomes.values())
    print(f"{len(outcomes)} wirings, {refused} of them refused; {len(faults)} disagreements")
    sys.exit(1 if faults else 0)


def meets_limits(state, ignored=()):
    return all(status == "ok" for name, (status, _) in state["limits"].items()
               if name not in ignored)


def tally_model(model, rows):
    print(f"{model} in place of {len(rows)} panels")
    for stage, title in (("before", "unchanged"), ("fragment", "with the fragment")):
        states = [row[stage] for row in rows]
        verdicts = Counter(state["verdict"] for state in states)
        print(f"  {title}: " +
              ", ".join(f"{verdict.words} {verdicts[verdict.value]}" for verdict in Verdict))
        print(f"    {sum(map(meets_limits, states))} meet every limit, "
              f"{sum(meets_limits(state, STATIC_LIMITS) for state in states)} meet all except the "
              f"voltages and the link, {sum(not state['has_faults'] for state in states)} have no "
              "known fault")
    for wanted, title in (("failed", "still violated"), ("unknown", "still unverified")):
        counts = Counter()
        for row in rows:
            counts.update({cause for status, cause in row["fragment"]["limits"].values()
                           if status == wanted})
        ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
        print(f"  {title}: " + ", ".join(f"{cause} {count}" for cause, count in ranked))


def tally():
    rows = json.loads(MAINLINE.read_text())
    same_link = [row for row in rows if row["same_link"]]
    other_link = [row for row in rows if "fragment" in row and not row["same_link"]]
    alike = sum(row["overlay"]["limits"] == row["fragment"]["limits"] for row in same_link)
    print(f"{len({row['tree'] for row in rows})} trees, {len(same_link)} panels, each with a "
          f"fragment and an overlay; {alike} overlays meet the same limits as their fragment")
    print(f"{len(other_link)} more fragments put a single-link panel on a dual-link output")
    for sheet in SHEETS:
        tally_model(sheet.model, [row for row in same_link if row["model"] == sheet.model])


if __name__ == "__main__":
    steps = {step.__name__: step for step in (run, wirings, compare, tally)}
    steps[sys.argv[1]](*sys.argv[2:])
