# SPDX-License-Identifier: GPL-2.0-only
"""Takes the panel out of mainline's boards, and has check-board put ours back from its pins.

The boards keep their clocks and hogs, so this tests the pins, and the outputs for which the kernel
has few makers' overlays or none; board_makers.py has the others. What is taken out and what is
compared is worked out here, not by the code that is tested.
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

from tests.support.board_schemas import ORIGINALS, keep_for_the_schemas
from tests.surveys.board_survey import TRIPS, record, twin
from tests.support.boards import Result

OUTPUTS = {"i.MX6 or i.MX53 LDB": r"fsl,imx(6q|53|6sx)-ldb",
           "Rockchip LVDS": r"rockchip,\w+-lvds", "Rockchip eDP": r"rockchip,\w+-e?dp",
           "Allwinner TCON": "allwinner,.*-tcon.*", "SN65DSI83 or 84": "ti,sn65dsi8[34]"}
FEEDERS = r".*[-,](dsim?|lcdif|ltdc|vop|vop-big|vop-lit)"
DISABLED = b"disabled\0"


def matches(node, pattern):
    return any(re.fullmatch(pattern, name) for name in node.compatibles)


def remote(end):
    return end.root.by_phandle.get(end.number("remote-endpoint"))


def ends(device):
    return [end for end in device.walk() if end.device is device and remote(end)]


def remove(node):
    del node.parent.children[node.name]


def consumers(target):
    return [node for node in target.root.walk() if node.enabled and any(
        node.points_to(name, target) for name in node.properties
        if name.endswith("-supply") or name in ("backlight", "pwms", "phys"))]


def gpio_word(pin, inverted):
    line = pin.cells[0] * 32 + pin.cells[1] if len(pin.cells) == 3 else pin.cells[0]
    return f"{'~' * inverted}{pin.provider}:{line}"


def rail_word(regulator, rail, allowed):
    """A switch that nothing else needs goes too. A rail of the wrong voltage is left out."""
    if not regulator or allowed and rail.is_within(allowed) is False:
        return None
    gpio = gpio_of(regulator)
    if not gpio or consumers(regulator) or rail.neighbours:
        return regulator.path
    remove(regulator)
    return gpio_word(gpio, "enable-active-high" not in regulator)


def take_pins(board):
    """Removes the panel and what is its alone, and returns the words of --pins."""
    light, pwm, words = board.light, board.light.pwm, {}
    supplies = board.node.follow("power-supply"), light.supply
    remove(board.node)
    if pwm and light.device and not consumers(light.device):
        remove(light.device)
        channel = pwm.pin.cells[0] if len(pwm.pin.cells) > 1 or pwm.kind == "ec" else 0
        words["PWM"] = f"{'~' * (pwm.pin.cells[2:] == (1,))}{pwm.pin.provider}:{channel}"
        if "status" in pwm.pin.provider and not consumers(pwm.pin.provider):
            pwm.pin.provider.properties["status"] = DISABLED
        if light.enable:
            words["LED_EN"] = gpio_word(light.enable, light.enable.cells[-1] & 1)
        if supplies[1] is not supplies[0]:
            words["VLED"] = rail_word(supplies[1], board.vled, board.sheet.vled_mv)
    words["VDD"] = rail_word(supplies[0], board.vdd, board.sheet.vdd_mv)
    if board.enable_roles[0] is Role.LOAD_SWITCH and not board.vdd.switch:
        words["VDD"] = gpio_word(board.enable, board.enable.cells[-1] & 1)
    if board.is_edp and board.node.gpio("hpd"):
        words["HPD"] = gpio_word(board.node.gpio("hpd"), False)
    return ",".join(f"{role}={word}" for role, word in words.items() if word)


def switch_off(device):
    """With its PHY and its IOMMU, and whatever then feeds nothing"""
    device.properties["status"] = DISABLED
    for helper in filter(None, (device.follow("phys"), device.follow("iommus"))):
        if "status" in helper and not consumers(helper):
            helper.properties["status"] = DISABLED
    for feeder in {remote(end).device for end in ends(device)}:
        if feeder.enabled and matches(feeder, FEEDERS) and all(
                not remote(end).enabled or matches(remote(end).device, FEEDERS) and
                matches(feeder, ".*dsim?") for end in ends(feeder)):
            switch_off(feeder)


def take_video(board):
    """Returns the word of --on."""
    device, outputs = board.link.device, sorted(map(remote, ends(board.node)), key=str)
    channel = next((node for node in outputs[0].lineage() if "lvds-channel" in node.name), device)
    word = channel.path
    for end in outputs:
        remove(end)
    channel.properties["status"] = DISABLED
    if not any(remote(end).enabled and "ipu" not in remote(end).path and end.enabled
               for end in ends(device)) or channel is device:
        switch_off(device)
        for name in ("fsl,dual-channel", "rockchip,output"):
            device.properties.pop(name, None)
    for node in device.root.children.values():
        if "status" in node and matches(node, "allwinner,.*-display-engine"):
            node.properties["status"] = DISABLED
    return word


def enabled(root):
    return {node.path for node in root.walk() if node.enabled and
            ("compatible" in node or "status" in node)}


def graph(root, panel):
    """The live links, by their ports; the panel's by their order alone"""
    def name(end):
        return f"panel {end.parent.number('reg')}" if end.device is panel else end.parent.path

    return {(name(end), name(remote(end))) for end in root.walk() if "remote-endpoint" in end and
            remote(end) and end.enabled and remote(end).enabled and remote(remote(end)) is end}


def pins_of(board):
    pwm, vdd = board.light.pwm, board.vdd.switch and gpio_of(board.vdd.switch)
    return {"PWM": pwm and (pwm.pin.provider.path, pwm.pin.cells[:-2]),
            "LED_EN": board.light.enable and (str(board.light.enable),
                                              board.light.enable.cells[-1] & 1),
            "VDD": vdd and (str(vdd), "enable-active-high" in board.vdd.switch)}


def round_trip(tree, original, path, kind):
    blob, stock = tree.read_bytes(), twin(original)
    link = read_link(original.find(path))
    sheet = find("b156zan03" if link.kind == "edp" else
                 "b173hw02" if link.channels == 2 else "b154ew01")
    old, board = (read_board(root.find(path), sheet) for root in (original, stock))
    words = ["--on", take_video(board), "--pins", take_pins(board)]
    taken = {node.path for node in original.walk()} - {node.path for node in stock.walk()}
    symbols = stock.children.get("__symbols__")
    if symbols:
        symbols.properties = {label: value for label, value in symbols.properties.items()
                              if symbols.strings(label)[0] not in taken}

    name = f"{tree.stem}-{path.rpartition('/')[2]}"
    base, overlay, whole = (Path(f"trips/{name}{end}") for end in (".dtb", ".dtbo", "-lit.dtb"))
    base.write_bytes(fdt.flatten(stock, blob))
    said = Result(base, "--panel", sheet.model, *words[:4 if words[3] else 2], "-o", overlay)
    trip = {"tree": tree.stem, "kind": kind, "model": sheet.model, "words": words}
    assert said.status != 2, f"{name} {words}: {said.err}"
    subprocess.run(["fdtoverlay", "-i", base, "-o", whole, overlay], check=True)

    root = fdt.parse(whole.read_bytes())
    [new] = [read_board(node, sheet) for node in root.walk() if node.is_a(sheet.compatible)]
    after = Assessment(new)
    assert after.is_wrong == said.status and not after.refusals, f"{name}: {after.refusals}"
    added = [node for node in root.walk() if "compatible" in node and not stock.find(node.path)]
    keep_for_the_schemas([new.node, new.link.device, *added], name)
    keep_for_the_schemas([original.find(new.link.device.path)], name, ORIGINALS)

    ours = {node.path for node in added}
    extra = (enabled(root) - ours - enabled(original)) | (graph(root, new.node) -
                                                          graph(original, old.node))
    assert not extra, f"{name} has what the original lacks: {extra}"
    for role, pin in pins_of(new).items():
        assert pin == pins_of(old)[role] or role not in words[3] or not pins_of(old)[role], \
            f"{name}: {role} is {pin}, and was {pins_of(old)[role]}"

    # The one difference allowed: of two controllers that could feed the output, one is enough.
    spare = enabled(original) - taken - enabled(root)
    lost = graph(original, old.node) - graph(root, new.node)
    assert all(matches(original.find(its), ".*-vop.*|rockchip,iommu") for its in spare) and all(
        any(end.startswith(tuple(spare)) for end in pair) for pair in lost) and (
        not spare or any(matches(remote(end).device, FEEDERS) and remote(end).enabled
                         for end in ends(new.link.device))), f"{name} lacks {spare} {lost}"
    return {**trip, "placed": record(after), "same": not spare,
            "to_multiplex": "must still add" in said.out}


def trips_of(tree):
    names = re.findall(rb"(?:fsl|rockchip|allwinner|ti),[\w-]+", tree.read_bytes())
    if not any(re.fullmatch("|".join(OUTPUTS.values()), name.decode()) for name in set(names)):
        return []
    root = fdt.parse(tree.read_bytes())
    return [round_trip(tree, root, node.path, kind) for node in panels.replaceable(root)
            for link in [read_link(node)] if link.kind and link.device and ends(node)
            for kind, pattern in OUTPUTS.items() if matches(link.device, pattern) and
            link.source.enabled]


def run(directory, newest):
    Path("trips").mkdir()
    trees = {tree.name: tree for tree in sorted(Path(directory).glob("*.dtb")) +
             sorted(Path(newest).glob("rk35*.dtb"))}
    with ProcessPoolExecutor() as pool:
        trips = [trip for some in pool.map(trips_of, trees.values()) for trip in some]
    TRIPS.write_text(json.dumps(trips, indent=1))
    missing = set(OUTPUTS) - {trip["kind"] for trip in trips}
    assert not missing, f"no board has these outputs: {missing}"


def tally(*files):
    outcomes = {line.split()[0]: line.split()[1]
                for file in files for line in Path(file).read_text().splitlines()}
    counts = {kind: Counter() for kind in OUTPUTS}
    for trip in json.loads(TRIPS.read_text()):
        assert outcomes[trip["placed"]["wiring"]] == "lit", f"{trip['tree']} stays dark"
        counts[trip["kind"]].update({
            "put back and lit": 1, "the same nodes and graph": trip["same"],
            "no multiplexing to add": not trip["to_multiplex"],
            "no known fault": not trip["placed"]["wrong"]})
    for kind, count in counts.items():
        print(f"{kind}: " + ", ".join(f"{what} {int(number)}" for what, number in count.items()))


if __name__ == "__main__":
    {"run": run, "tally": tally}[sys.argv[1]](*sys.argv[2:])
