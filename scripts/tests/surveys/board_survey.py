# SPDX-License-Identifier: GPL-2.0-only
"""The steps of scripts/tests/surveys/boards. Each reads and writes the current folder."""

import json
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from auo_panel.board.output.simulation import wiring_text
from auo_panel.board.output.text import answer
from auo_panel.board.checks.assessment import Assessment
from auo_panel.common.findings import Status
from auo_panel.board.checks.refusals import probe_failures
from auo_panel.board.load import source
from auo_panel.board.tree import fdt
from auo_panel.board.tree.edits import Edits
from auo_panel.board.wiring import panels
from auo_panel.board.wiring.board import read_board
from auo_panel.board.write.result import Result, why_no_fragment
from auo_panel.common.datasheets import find

from tests.support.board_schemas import ORIGINALS, keep_for_the_schemas
from tests.support.boards import BOARD
from tests.support.wirings import WIRINGS

RESULTS = Path("verdicts.json")
MADE_UP = Path("made-up.json")
TRIPS = Path("round-trips.json")
STATIC = ("VDD", "VLED", "link", "clock")  # these have no edges to simulate
# B150XG02 has the link and the pins of B154EW01.
SHEETS = [find(name) for name in ("b154ew01", "b173hw02", "b156zan03")]


def record(assessment):
    board = assessment.board
    return {
        "wiring": None if board.link_differs else wiring_text(board),
        "modelled": bool(board.link.transmitter.model),
        "refusals": [finding.id for finding in probe_failures(board)],
        "hazards": assessment.hazards,
        "wrong": assessment.is_wrong,
        "limits": {verdict.rule: [verdict.finding.status.name, verdict.finding.id]
                   for verdict in assessment.verdicts},
    }


def append(tree, fragment, out):
    """Appends to the real source where there is one; else to the decompiled tree."""
    dts = tree.with_suffix(".dts")
    text = dts.read_bytes() if dts.exists() else b""
    if not text or b"/include/" in text:
        text = subprocess.check_output(["dtc", "-q", "-I", "dtb", "-O", "dts", tree])
    subprocess.run(["dtc", "-q", "-o", out, "-"], input=text + fragment.encode(), check=True)


def twin(node, parent=None):
    """Copying a tree is much quicker than reading it again."""
    copy = fdt.Node(node.name, parent)
    copy.properties = dict(node.properties)
    copy.children = {name: twin(child, copy) for name, child in node.children.items()}
    return copy


def cured(tree, original, sheet, out):
    """Writes a fragment or an overlay, as out's suffix says, and applies it with dtc's tools."""
    blob = tree.read_bytes() if tree.suffix == ".dtb" else source.load_blob(str(tree))
    form = "overlay" if out.suffix == ".dtbo" else "fragment"
    root, whole = twin(original.root), out.with_suffix(f".{form}.dtb")
    result = Result(Edits(root), [read_board(root.find(original.path), sheet)], form)
    result.save(str(out), blob)
    if form == "overlay":
        subprocess.run(["fdtoverlay", "-i", "-", "-o", whole, out], input=blob, check=True)
    else:
        append(tree, out.read_text(), whole)

    [promised], root = result.after, fdt.parse(whole.read_bytes())
    board = read_board(root.find(promised.board.node.path), sheet)
    state = record(Assessment(board))
    assert state == record(promised), f"{whole} is not what its {form} promised"
    assert not Result(Edits(root), [board], form).edits, f"{whole} asks for a second {form}"
    # The result has said that the schema objects to these.
    for name in result.edits.doubts:
        board.node.properties.pop(name, None)
        board.node.children.pop(name, None)
    keep_for_the_schemas([board.node], whole.stem)
    return state


def survey_tree(tree, root, sheets=SHEETS):
    results = []
    for number, node in enumerate(panels.replaceable(root)):
        if "panel-timing" in node.children:
            keep_for_the_schemas([node.children["panel-timing"]], tree.stem, ORIGINALS)
        for sheet in sheets:
            board = read_board(node, sheet)
            before = Assessment(board)
            assert sheet.model in answer([before])
            result = {"tree": tree.stem, "node": node.path, "compatibles": node.compatibles,
                      "model": sheet.model, "before": record(before),
                      "fits": board.link.channels == board.channels_needed and
                      not board.link_differs and (board.link.kind == "edp") == board.is_edp}
            results.append(result)
            if why_no_fragment(board) or board.is_edp and not board.link.kind:
                continue

            out = Path(f"cured/{tree.stem}-{number}-{sheet.compatible[4:]}.dtsi")
            result["after"] = cured(tree, node, sheet, out)
            if result["fits"]:
                result["overlaid"] = cured(tree, node, sheet, out.with_suffix(".dtbo"))
            for rule, (status, _) in result["after"]["limits"].items():
                assert status != "FAILED" or result["before"]["limits"][rule][0] != "OK", \
                    f"{out} newly breaks {rule}"
    return results


def survey_if_listed(tree):
    stock = tree.with_name("compatibles").read_text().replace('"', "").split()
    root = fdt.parse(tree.read_bytes())
    wanted = {node.path for node in root.walk() if node.is_a(*stock) and node.enabled}
    results = survey_tree(tree, root) if wanted else []
    found = {result["node"] for result in results}
    assert found == wanted, f"{tree.name}: verdicts for {found}, but the kernel has {wanted}"
    return results


def survey_made_up(name):
    """The unit tests' boards have wirings that mainline lacks, such as a TC358775."""
    tree = Path("made-up", re.sub(r"\W", "-", name) + ".dts")
    tree.write_text(BOARD + WIRINGS[name][0])
    root = source.load(str(tree))
    return survey_tree(tree, root, [sheet for _, sheet in panels.choose(root, None, None)])


def judge(trees):
    Path("cured").mkdir()
    Path("made-up").mkdir()
    MADE_UP.write_text(json.dumps([result for name in WIRINGS for result in survey_made_up(name)]))
    with ProcessPoolExecutor() as pool:
        each = pool.map(survey_if_listed, sorted(Path(trees).glob("*.dtb")))
        results = [result for some in each for result in some]
    RESULTS.write_text(json.dumps(results, indent=1))
    count = len({result["tree"] for result in results})
    assert count > 100, f"only {count} trees have a panel"


def states():
    """Each board that can be simulated, as it is and with each result"""
    for result in (its for file in (RESULTS, MADE_UP, TRIPS)
                   for its in json.loads(file.read_text())):
        for when in ("before", "after", "overlaid", "placed"):
            if result.get(when, {}).get("wiring"):
                yield f"{result['tree']} with {result['model']}, {when}", result[when]


def wirings():
    print("\n".join(sorted({state["wiring"] for _, state in states()})))


def disagreements(state, outcome):
    """outcome is "refused", or "lit" and the rules that the simulated board saw broken."""
    if bool(state["refusals"]) != (outcome[0] == "refused"):
        yield f"{' '.join(outcome)}, but the refusals are {state['refusals']}"
    elif not state["refusals"]:
        if outcome[0] != "lit":
            yield " ".join(outcome)
        broken = set(outcome[1:])
        yield from (f"{rule} has no verdict" for rule in broken - set(state["limits"]))
        for rule, (status, cause) in state["limits"].items():
            # The simulated board has no rival for a pin, and its levels always rise.
            if rule in STATIC or cause in ("pin-shared", "brightness-levels-descending") or (
                    cause.startswith("transmitter") and not state["modelled"]):
                continue
            # The checker books video on the wrong side of VDD under that rule, not the interval's.
            if cause.startswith("transmitter") and status == "FAILED" and "input-without-VDD" in broken:
                continue
            if status == ("OK" if rule in broken else "FAILED"):
                yield f"{rule} is {status}, but the simulated board says otherwise"


def compare(*files):
    lines = [line for file in files for line in Path(file).read_text().splitlines()
             if "@" not in line]
    outcomes = {line.split()[0]: line.replace(",", " ").split()[1:] for line in lines}
    faults = {f"{state['wiring']}: {fault}": name for name, state in states()
              for fault in disagreements(state, outcomes.get(state["wiring"], ["not run"]))}
    for fault, name in faults.items():
        print(f"{name}: {fault}")
    refused = sum(outcome[0] == "refused" for outcome in outcomes.values())
    print(f"{len(outcomes)} wirings, {refused} of them refused; {len(faults)} disagreements")
    sys.exit(bool(faults))


def keeps(state, but=()):
    return all(status == "OK" for rule, (status, _) in state["limits"].items() if rule not in but)


def tally():
    results = json.loads(RESULTS.read_text())
    alike = [result["overlaid"]["limits"] == result["after"]["limits"] for result in results
             if "overlaid" in result]
    print(f"{len({result['tree'] for result in results})} trees, "
          f"{sum('after' in result for result in results)} fragments, {len(alike)} overlays, of "
          f"which {sum(alike)} give the verdicts of their fragment")
    for model in (sheet.model for sheet in SHEETS):
        boards = [result for result in results if result["fits"] and result["model"] == model]
        print(f"{model} in place of {len(boards)} panels")
        for when in ("before", "after"):
            every = [result[when] for result in boards]
            print(f"  {when} the fragment: {sum(map(keeps, every))} keep every limit, "
                  f"{sum(keeps(state, but=STATIC) for state in every)} keep the sequence, "
                  f"{sum(not state['wrong'] for state in every)} have no known fault, "
                  f"{sum(bool(state['hazards']) for state in every)} could do damage")
        for status in (Status.FAILED, Status.UNKNOWN):
            counts = Counter(cause for result in boards for cause in {
                cause for its, cause in result["after"]["limits"].values() if its == status.name})
            ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
            print(f"  still {status.value.lower()}: " +
                  ", ".join(f"{cause} {count}" for cause, count in ranked))


if __name__ == "__main__":
    steps = {step.__name__: step for step in (judge, wirings, compare, tally)}
    steps[sys.argv[1]](*sys.argv[2:])
