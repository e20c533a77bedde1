# SPDX-License-Identifier: GPL-2.0-only
"""Removes the panel from mainline's boards, and has check-board add ours from the pins alone.

The boards keep their clocks and GPIO hogs. So this tests --pins, and --on for the outputs that have
few or no vendor overlays in the kernel; board_vendors.py covers the other outputs. This file
decides what to remove and what to compare, independently of the code under test.
"""

import json
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from auo_panel.board.checks.assessment import Assessment
from auo_panel.board.tree import fdt
from auo_panel.board.wiring import panels
from auo_panel.board.wiring.board import Role, read_board
from auo_panel.board.wiring.link import read_link
from auo_panel.board.wiring.rails import gpio_of
from auo_panel.common.datasheets import find

from tests.support.board_schemas import ORIGINALS, keep_for_validation
from tests.support.boards import Result
from tests.support.surveys import (ROUND_TRIPS, copy_tree, endpoints, graph, matches, remote,
                                   summarize)

OUTPUTS = {"i.MX6 or i.MX53 LDB": r"fsl,imx(6q|53|6sx)-ldb",
           "Rockchip LVDS": r"rockchip,\w+-lvds", "Rockchip eDP": r"rockchip,\w+-e?dp",
           "Allwinner TCON": "allwinner,.*-tcon.*", "SN65DSI83 or 84": "ti,sn65dsi8[34]"}
FEEDERS = r".*[-,](dsim?|lcdif|ltdc|vop|vop-big|vop-lit)"
DISABLED = b"disabled\0"


def remove(node):
    del node.parent.children[node.name]


def consumers(target):
    return [node for node in target.root.walk() if node.enabled and any(
        node.points_to(name, target) for name in node.properties
        if name.endswith("-supply") or name in ("backlight", "pwms", "phys"))]


def polarity(inverted):
    return "~" if inverted else ""


def gpio_source(pin, inverted):
    line = pin.cells[0] * 32 + pin.cells[1] if len(pin.cells) == 3 else pin.cells[0]
    return f"{polarity(inverted)}{pin.provider}:{line}"


def rail_source(regulator, rail, allowed):
    """Also remove a switch that has no other consumer. Omit a rail of the wrong voltage."""
    if not regulator or allowed and rail.is_within(allowed) is False:
        return None
    gpio = gpio_of(regulator)
    if not gpio or consumers(regulator) or rail.other_consumers:
        return regulator.path
    remove(regulator)
    return gpio_source(gpio, "enable-active-high" not in regulator)


def remove_pins(board):
    """Remove the panel and the nodes that only it uses. Return the value for --pins."""
    backlight, pwm, sources = board.backlight, board.backlight.pwm, {}
    supplies = board.node.follow("power-supply"), backlight.supply
    remove(board.node)
    if pwm and backlight.device and not consumers(backlight.device):
        remove(backlight.device)
        channel = pwm.pin.cells[0] if len(pwm.pin.cells) > 1 or pwm.kind == "ec" else 0
        sources["PWM"] = f"{polarity(pwm.pin.cells[2:] == (1,))}{pwm.pin.provider}:{channel}"
        if "status" in pwm.pin.provider and not consumers(pwm.pin.provider):
            pwm.pin.provider.properties["status"] = DISABLED
        if backlight.enable:
            sources["LED_EN"] = gpio_source(backlight.enable, backlight.enable.cells[-1] & 1)
        if supplies[1] is not supplies[0]:
            sources["VLED"] = rail_source(supplies[1], board.vled, board.sheet.vled_mv)
    sources["VDD"] = rail_source(supplies[0], board.vdd, board.sheet.vdd_mv)
    if board.enable_roles[0] is Role.LOAD_SWITCH and not board.vdd.switch:
        sources["VDD"] = gpio_source(board.enable, board.enable.cells[-1] & 1)
    if board.is_edp and board.node.gpio("hpd"):
        sources["HPD"] = gpio_source(board.node.gpio("hpd"), False)
    return ",".join(f"{role}={source}" for role, source in sources.items() if source)


def disable(device):
    """Disable a device with its PHY and IOMMU, and any controller that then feeds nothing."""
    device.properties["status"] = DISABLED
    for helper in filter(None, (device.follow("phys"), device.follow("iommus"))):
        if "status" in helper and not consumers(helper):
            helper.properties["status"] = DISABLED
    for feeder in {remote(end).device for end in endpoints(device)}:
        if feeder.enabled and matches(feeder, FEEDERS) and all(
                not remote(end).enabled or matches(remote(end).device, FEEDERS) and
                matches(feeder, ".*dsim?") for end in endpoints(feeder)):
            disable(feeder)


def remove_video(board):
    """Unlink and disable the panel's output. Return the value for --on."""
    device, outputs = board.link.device, sorted(map(remote, endpoints(board.node)), key=str)
    channel = next((node for node in outputs[0].lineage() if "lvds-channel" in node.name), device)
    for end in outputs:
        remove(end)
    channel.properties["status"] = DISABLED
    if not any(remote(end).enabled and "ipu" not in remote(end).path and end.enabled
               for end in endpoints(device)) or channel is device:
        disable(device)
        for name in ("fsl,dual-channel", "rockchip,output"):
            device.properties.pop(name, None)
    for node in device.root.children.values():
        if "status" in node and matches(node, "allwinner,.*-display-engine"):
            node.properties["status"] = DISABLED
    return channel.path


def enabled(root):
    return {node.path for node in root.walk() if node.enabled and
            ("compatible" in node or "status" in node)}


def pins_of(board):
    pwm, vdd = board.backlight.pwm, board.vdd.switch and gpio_of(board.vdd.switch)
    return {"PWM": pwm and (pwm.pin.provider.path, pwm.pin.cells[:-2]),
            "LED_EN": board.backlight.enable and (str(board.backlight.enable),
                                                  board.backlight.enable.cells[-1] & 1),
            "VDD": vdd and (str(vdd), "enable-active-high" in board.vdd.switch)}


def check_same_graph(name, old, new, removed, added):
    """Compare the enabled nodes and links. Return whether they are exactly the same."""
    original, root = old.node.root, new.node.root
    old_graph, new_graph = graph(original, old.node), graph(root, new.node)
    extra = (enabled(root) - added - enabled(original)) | (new_graph - old_graph)
    assert not extra, f"{name} has what the original lacks: {extra}"

    # One difference is allowed: if two controllers could feed the output, one is enough.
    spare, lost = enabled(original) - removed - enabled(root), old_graph - new_graph
    message = f"{name} lacks {spare} {lost}"
    assert all(matches(original.find(path), ".*-vop.*|rockchip,iommu") for path in spare), message
    assert all(any(port.startswith(tuple(spare)) for port in link) for link in lost), message
    assert not spare or any(matches(remote(end).device, FEEDERS) and remote(end).enabled
                            for end in endpoints(new.link.device)), message
    return not spare


def sheet_for(link):
    if link.kind == "edp":
        return find("b156zan03")
    return find("b173hw02" if link.channels == 2 else "b154ew01")


def round_trip(tree, original, path, kind):
    stock, sheet = copy_tree(original), sheet_for(read_link(original.find(path)))
    old, board = (read_board(root.find(path), sheet) for root in (original, stock))
    output, pins = remove_video(board), remove_pins(board)
    options = ["--on", output, "--pins", pins] if pins else ["--on", output]
    removed = {node.path for node in original.walk()} - {node.path for node in stock.walk()}
    if symbols := stock.children.get("__symbols__"):
        symbols.properties = {label: value for label, value in symbols.properties.items()
                              if symbols.strings(label)[0] not in removed}

    name = f"{tree.stem}-{path.rpartition('/')[2]}"
    base, overlay, merged = (Path(f"round-trips/{name}{suffix}")
                             for suffix in (".dtb", ".dtbo", "-merged.dtb"))
    base.write_bytes(fdt.flatten(stock, tree.read_bytes()))
    result = Result(base, "--panel", sheet.model, *options, "-o", overlay)
    assert not result.error, f"{name} {options}: {result.err}"
    subprocess.run(["fdtoverlay", "-i", base, "-o", merged, overlay], check=True)

    root = fdt.parse(merged.read_bytes())
    [new] = [read_board(node, sheet) for node in root.walk() if node.is_a(sheet.compatible)]
    after = Assessment(new)
    assert result.status == (1 if after.has_faults else 0), f"{name} has another exit status"
    assert not after.probe_errors, f"{name}: {after.probe_errors}"
    added = [node for node in root.walk() if "compatible" in node and not stock.find(node.path)]
    keep_for_validation([new.node, new.link.device, *added], name)
    keep_for_validation([original.find(new.link.device.path)], name, ORIGINALS)

    for role, pin in pins_of(new).items():
        old_pin = pins_of(old)[role]
        if old_pin and role in pins:
            assert pin == old_pin, f"{name}: {role} is {pin}, and was {old_pin}"
    is_same = check_same_graph(name, old, new, removed, {node.path for node in added})
    return {"tree": tree.stem, "kind": kind, "model": sheet.model, "options": options,
            "placed": summarize(after), "is_same": is_same,
            "needs_pinmux": bool(result.select("pinmux-incomplete"))}


def trips_of(tree):
    names = re.findall(rb"(?:fsl|rockchip|allwinner|ti),[\w-]+", tree.read_bytes())
    if not any(re.fullmatch("|".join(OUTPUTS.values()), name.decode()) for name in set(names)):
        return []
    root = fdt.parse(tree.read_bytes())
    return [round_trip(tree, root, node.path, kind) for node in panels.replaceable(root)
            for link in [read_link(node)] if link.kind and link.device and endpoints(node)
            for kind, pattern in OUTPUTS.items() if matches(link.device, pattern) and
            link.source.enabled]


def run(directory, newest):
    Path("round-trips").mkdir()
    trees = {tree.name: tree for tree in sorted(Path(directory).glob("*.dtb")) +
             sorted(Path(newest).glob("rk35*.dtb"))}
    with ProcessPoolExecutor() as pool:
        trips = [trip for found in pool.map(trips_of, trees.values()) for trip in found]
    ROUND_TRIPS.write_text(json.dumps(trips, indent=1))
    missing = set(OUTPUTS) - {trip["kind"] for trip in trips}
    assert not missing, f"no board has these outputs: {missing}"


def tally(path):
    outcomes = {line.split()[0]: line.split()[1] for line in Path(path).read_text().splitlines()}
    counts = {kind: Counter() for kind in OUTPUTS}
    for trip in json.loads(ROUND_TRIPS.read_text()):
        assert outcomes[trip["placed"]["wiring"]] == "lit", f"{trip['tree']} does not turn on"
        counts[trip["kind"]].update({
            "added and turned on": 1, "the same nodes and graph": trip["is_same"],
            "no pinmux to add": not trip["needs_pinmux"],
            "no known fault": not trip["placed"]["has_faults"]})
    for kind, count in counts.items():
        print(f"{kind}: " + ", ".join(f"{what} {int(number)}" for what, number in count.items()))


if __name__ == "__main__":
    {"run": run, "tally": tally}[sys.argv[1]](*sys.argv[2:])
