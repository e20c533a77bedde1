# SPDX-License-Identifier: GPL-2.0-only
"""Starts from the stock tree of each maker's LVDS overlay: python3 -m tests.surveys.board_vendors TREES

One way takes the path from the overlay, and the other from --on. Both have an adapter whose pins
keep every limit, so that a verdict is that of the board's video. What is compared is worked out
here, not by the code that is tested.
"""

import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from auo_panel.board.tree import fdt

from tests.surveys.board_round_trip import ends, graph, matches, remote
from tests.support.board_schemas import keep_for_the_schemas
from tests.support.boards import Result

DIRECTORY = Path("makers")
ADAPTER = b"""/dts-v1/; /plugin/; &{/} { i2c-adapter { chip {
    compatible = "test,expander"; gpio-controller; #gpio-cells = <2>; #pwm-cells = <3>; }; }; };"""
PINS = "VDD={0}:0@3.3V,VLED=12V,LED_EN={0}:1,PWM={0}:0".format("/i2c-adapter/chip")
# Where check-board may have its own way, since they depend on the panel or name a node by number
FREE = re.compile(r"assigned-clock.*|samsung,(burst|esc)-clock-frequency|(linux,)?phandle|"
                  r"#(address|size)-cells")
# Hogs on pins of the maker's own panel, which ours does not have
PANELS_PINS = re.compile(r"panel-(reset|standby)|lvds-(l/r|u/d)")


def applied(out, base, *overlays):
    subprocess.run(["fdtoverlay", "-o", out, "-i", base, *overlays], check=True)
    return fdt.parse(out.read_bytes())


def panels_in(root, compatibles):
    return [node for node in root.walk() if node.is_a(*compatibles) and node.enabled]


def upstream(panel):
    """Every enabled device that the graph joins to the panel, short of other displays' sinks"""
    found, fresh = set(), {panel}
    while fresh:
        found |= fresh
        fresh = {remote(end).device for device in fresh for end in ends(device)
                 if remote(end).enabled and (device is panel or end.parent.number("reg") == 0)
                 } - found
    return found - {panel}


def path_of(panel):
    """The links, the settings of the devices, and the hogs"""
    root, devices = panel.root, upstream(panel)
    return {
        *((one, other) for one, other in graph(root, panel)
          if one.startswith(tuple(device.path + "/" for device in devices))),
        *((node.path, name, value if name in ("data-lanes", "compatible") else "")
          for device in devices for node in device.walk() if node.device is device
          for name, value in node.properties.items()
          if not FREE.fullmatch(name) and name not in ("status", "reg", "remote-endpoint")),
        *((node.parent.path, node.properties["gpios"], "output-high" in node)
          for node in root.walk() if "gpio-hog" in node and node.enabled and
          not PANELS_PINS.fullmatch("".join(node.strings("line-name"))))}


def has_its_clock(panel, sheet_hz):
    """An LDB sends 7 bits in a clock, and whoever sets the PLL last must make that."""
    ldb = remote(ends(panel)[0]).device
    if not matches(ldb, "fsl,imx(8mp|93)-ldb"):
        return True
    timing, number = panel.children.get("panel-timing"), 20 if ldb.is_a("fsl,imx8mp-ldb") else 10
    hz = timing.number("clock-frequency") if timing else sheet_hz
    rates = [rate for node in (ldb.parent, *upstream(panel)) for clock, rate in
             zip(node.cells("assigned-clocks")[1::2], node.cells("assigned-clock-rates"))
             if clock == number]
    return bool(rates) and any(0 <= hz - rates[-1] / (7 * times) < 1000 for times in (1, 2))


def check(base, overlays, panel, *argv):
    """The verdict, and our panel in the whole tree; it follows any advice to disable a node."""
    result, (model, hz) = base.with_name(f"{base.stem}-{len(argv)}.dtbo"), panel
    said = Result(base, *(f"--overlay={name}" for name in overlays), "--panel", model,
                  "--pins", PINS, "-o", result, *argv)
    if advice := re.search(r"--disable (\S+)$", said.err):
        return check(base, overlays, panel, *argv, "--disable", advice[1])
    if said.status == 2:
        return " ".join(said.err.split()), None
    [ours] = panels_in(applied(result.with_suffix(".dtb"), base, *overlays, result),
                       [f"auo,{model}"])
    assert has_its_clock(ours, hz), f"{result} has a clock that its PLL does not make"
    # The result has said that the schema objects to these.
    for name in re.findall(r"It leaves (\S+) in", said.text):
        ours.properties.pop(name, None)
    keep_for_the_schemas([ours], result.stem)
    return said.out.partition(":")[0], ours


def both_ways(tree):
    """The verdict of each way; None for one that does not apply"""
    parts = sorted((tree.parent / "parts" / tree.stem).glob("*"))
    compatibles = tree.with_name("compatibles").read_text().replace('"', "").split()
    found = panels_in(fdt.parse(tree.read_bytes()), compatibles) if parts else []
    if len(found) != 1 or found[0].parent.name == "aux-bus" or \
            matches(remote(ends(found[0])[0]).device, ".*-e?dp"):
        return None, None
    [theirs], base = found, DIRECTORY / tree.name
    stock = applied(base, parts[0], DIRECTORY / "adapter.dtbo")
    panel = ("b173hw02", 141_500_000) if len(ends(theirs)) == 2 else ("b154ew01", 68_900_000)

    first, ours = check(base, parts[1:], panel)
    assert ours, f"{tree.stem}: {first}"
    assert path_of(ours) == path_of(theirs), f"{tree.stem}: {path_of(ours) ^ path_of(theirs)}"

    output = min(map(remote, ends(theirs)), key=str)
    if not stock.find(output.device.path):
        return first, None
    is_second = output.device.is_a("fsl,imx8mp-ldb") and output.parent.number("reg") == 2
    second, ours = check(base, [], panel, "--on", output.device.path + ":1" * is_second)
    if not ours:
        assert "--on is" in second, f"{tree.stem}: {second}"
        return first, "refused"
    difference = path_of(ours) ^ path_of(theirs)
    assert second != "Go ahead" or not difference, f"{tree.stem} goes ahead without {difference}"
    return first, second + (", on another path" if difference else ", on the maker's path")


def main(trees):
    DIRECTORY.mkdir()
    subprocess.run(["dtc", "-q", "-o", DIRECTORY / "adapter.dtbo", "-"], input=ADAPTER, check=True)
    with ProcessPoolExecutor() as pool:
        ways = zip(*pool.map(both_ways, sorted(Path(trees).glob("*.dtb"))))
    for title, verdicts in zip(("from the maker's overlay", "with --on"), ways):
        counts = Counter(filter(None, verdicts))
        assert sum(counts.values()) >= 40, f"only {counts} {title}"
        assert any(verdict.startswith("Go ahead") for verdict in counts), f"{title}: {counts}"
        print(f"{sum(counts.values())} boards {title}: " +
              "; ".join(f"{verdict} {count}" for verdict, count in sorted(counts.items())))


if __name__ == "__main__":
    main(*sys.argv[1:])
