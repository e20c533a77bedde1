# SPDX-License-Identifier: GPL-2.0-only
"""Starts from the stock tree of each vendor overlay for a panel in the kernel's source.

The panel is added twice: on the video path of the vendor's overlay, and with --on. Both use an
adapter whose pins meet every limit, so the verdict reflects the board's video path. This file
decides what to compare, independently of the code under test.
"""

import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from auo_panel.board.checks.assessment import Assessment
from auo_panel.board.tree import fdt
from auo_panel.board.wiring.board import read_board
from auo_panel.common.datasheets import find

from tests.support.board_schemas import keep_for_validation
from tests.support.boards import Result
from tests.support.surveys import endpoints, graph, in_tree_compatibles, matches, remote

DIRECTORY = Path("vendors")
ADAPTER = b"""/dts-v1/; /plugin/; &{/} { i2c-adapter { chip {
    compatible = "test,expander"; gpio-controller; #gpio-cells = <2>; #pwm-cells = <3>; }; }; };"""
PINS = "VDD={0}:0@3.3V,VLED=12V,LED_EN={0}:1,PWM={0}:0".format("/i2c-adapter/chip")
NATIVE_HZ = {"b154ew01": 68_900_000, "b173hw02": 141_500_000}
# These may differ from the vendor's, because they depend on the panel or on node numbering.
IGNORED_PROPERTIES = re.compile(r"assigned-clock.*|samsung,(burst|esc)-clock-frequency|"
                                r"(linux,)?phandle|#(address|size)-cells")
# GPIO hogs for pins that the vendor's panel has and ours do not
VENDOR_PANEL_HOGS = re.compile(r"panel-(reset|standby)|lvds-(l/r|u/d)")


def merge(output, base, *overlays):
    subprocess.run(["fdtoverlay", "-o", output, "-i", base, *overlays], check=True)
    return fdt.parse(output.read_bytes())


def panels_in(root, compatibles):
    return [node for node in root.walk() if node.is_a(*compatibles) and node.enabled]


def upstream(panel):
    """Return the enabled devices between the display controller and the panel."""
    found, frontier = set(), {panel}
    while frontier:
        found |= frontier
        frontier = {remote(end).device for device in frontier for end in endpoints(device)
                    if remote(end).enabled and (device is panel or end.parent.number("reg") == 0)
                    } - found
    return found - {panel}


def video_path(panel):
    """Return the links, the devices' properties and the GPIO hogs, as one set to compare."""
    root, devices = panel.root, upstream(panel)
    return {
        *((one, other) for one, other in graph(root, panel)
          if one.startswith(tuple(device.path + "/" for device in devices))),
        *((node.path, name, value if name in ("data-lanes", "compatible") else "")
          for device in devices for node in device.walk() if node.device is device
          for name, value in node.properties.items()
          if not IGNORED_PROPERTIES.fullmatch(name) and
          name not in ("status", "reg", "remote-endpoint")),
        *((node.parent.path, node.properties["gpios"], "output-high" in node)
          for node in root.walk() if "gpio-hog" in node and node.enabled and
          not VENDOR_PANEL_HOGS.fullmatch("".join(node.strings("line-name"))))}


def pll_makes_clock(panel, native_hz):
    """An LDB sends 7 bits per clock, so the last rate assigned to its PLL must be a multiple."""
    ldb = remote(endpoints(panel)[0]).device
    if not matches(ldb, "fsl,imx(8mp|93)-ldb"):
        return True
    timing, number = panel.children.get("panel-timing"), 20 if ldb.is_a("fsl,imx8mp-ldb") else 10
    hz = timing.number("clock-frequency") if timing else native_hz
    rates = [rate for node in (ldb.parent, *upstream(panel)) for clock, rate in
             zip(node.cells("assigned-clocks")[1::2], node.cells("assigned-clock-rates"))
             if clock == number]
    return bool(rates) and any(0 <= hz - rates[-1] / (7 * times) < 1000 for times in (1, 2))


def outcome(verdict, findings):
    return verdict, {(finding.id, finding.status) for finding in findings
                     if finding.values.get("panel")}


def check_merged_equals_given(base, overlays, merged_panel, model):
    """The findings must not depend on whether overlays are merged or given with --overlay."""
    merged = Assessment(read_board(merged_panel, find(model)))
    given = Result(base, *(f"--overlay={name}" for name in overlays), "--panel", model,
                   "--node", merged_panel.path)
    expected = outcome(merged.verdict.value, merged.findings)
    actual = outcome(given.verdict, given.findings)
    assert actual == expected, f"{overlays}: {actual} if given, {expected} if merged {given.err}"
    return given.verdict


def add_panel(base, overlays, model, *options):
    """Return check-board's result, and our panel in the merged tree or None if it refused."""
    overlay = base.with_name(f"{base.stem}-{len(options)}.dtbo")
    result = Result(base, *(f"--overlay={name}" for name in overlays), "--panel", model,
                    "--pins", PINS, "-o", overlay, *options)
    if advice := re.search(r"--disable (\S+)$", result.err):
        return add_panel(base, overlays, model, *options, "--disable", advice[1])
    if result.error:
        return result, None

    [panel] = panels_in(merge(overlay.with_suffix(".dtb"), base, *overlays, overlay),
                        [f"auo,{model}"])
    assert pll_makes_clock(panel, NATIVE_HZ[model]), f"{overlay} has a clock that its PLL lacks"
    if overlays:
        check_merged_equals_given(base, [*overlays, overlay], panel, model)
    # check-board has warned that the schema rejects these names.
    for name in result.evaluation.result.edits.unknown_names:
        panel.properties.pop(name, None)
    keep_for_validation([panel], overlay.stem)
    return result, panel


def add_with_on(base, stock, vendor_panel, model):
    """Return the outcome of --on, or None if the stock tree lacks the transmitter."""
    output = min(map(remote, endpoints(vendor_panel)), key=str)
    if not stock.find(output.device.path):
        return None
    is_second = output.device.is_a("fsl,imx8mp-ldb") and output.parent.number("reg") == 2
    name = f"{output.device.path}:1" if is_second else output.device.path
    result, panel = add_panel(base, [], model, "--on", name)
    if not panel:
        assert f"--on is {name!r}" in result.err, f"{base.stem}: {result.err}"
        return "refused"

    difference = video_path(panel) ^ video_path(vendor_panel)
    if not difference:
        return f"{result.verdict} on the vendor's path"
    assert result.verdict != "go-ahead", f"{base.stem} gets Go ahead without {difference}"
    return f"{result.verdict} on another path"


def survey(tree):
    """Return the verdicts for the vendor's pins, our adapter and --on. Each may be None."""
    parts = sorted((tree.parent / "parts" / tree.stem).glob("*"))
    found = panels_in(fdt.parse(tree.read_bytes()), in_tree_compatibles(tree)) if parts else []
    if len(found) != 1:
        return None, None, None
    [vendor_panel] = found
    if vendor_panel.parent.name == "aux-bus" or \
            matches(remote(endpoints(vendor_panel)[0]).device, ".*-e?dp"):
        model = "b156zan03"
    else:
        model = "b173hw02" if len(endpoints(vendor_panel)) == 2 else "b154ew01"
    unchanged = check_merged_equals_given(parts[0], parts[1:], vendor_panel, model)
    if model == "b156zan03":
        return unchanged, None, None

    base = DIRECTORY / tree.name
    stock = merge(base, parts[0], DIRECTORY / "adapter.dtbo")
    result, panel = add_panel(base, parts[1:], model)
    assert panel, f"{tree.stem}: {result.err}"
    difference = video_path(panel) ^ video_path(vendor_panel)
    assert not difference, f"{tree.stem}: {difference}"
    return unchanged, result.verdict, add_with_on(base, stock, vendor_panel, model)


def main(trees):
    DIRECTORY.mkdir()
    subprocess.run(["dtc", "-q", "-o", DIRECTORY / "adapter.dtbo", "-"], input=ADAPTER, check=True)
    with ProcessPoolExecutor() as pool:
        columns = zip(*pool.map(survey, sorted(Path(trees).glob("*.dtb"))))
    titles = ("with the vendor's overlay and pins", "with the vendor's overlay and our adapter",
              "with --on and our adapter")
    for title, verdicts in zip(titles, columns):
        counts = Counter(filter(None, verdicts))
        assert sum(counts.values()) >= 40, f"only {counts} {title}"
        print(f"{sum(counts.values())} boards {title}: " +
              "; ".join(f"{verdict} {count}" for verdict, count in sorted(counts.items())))
    # A check-board that never said Go ahead would pass every other assertion.
    assert any(verdict.startswith("go-ahead") for verdict in counts), counts


if __name__ == "__main__":
    main(*sys.argv[1:])
