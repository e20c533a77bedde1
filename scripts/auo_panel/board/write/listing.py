# SPDX-License-Identifier: GPL-2.0-only
"""What to tell the owner of a board whose tree has no panel: its outputs, and the next command."""

import re
import shlex
from typing import Iterator, Optional, Sequence

from ...datasheets import DATASHEETS, Datasheet
from ..answer import item
from ..fdt import Node
from ..vendors import stray_rails
from . import names
from .outputs import LINKS, Output, outputs

DSI_HOST = re.compile(r".*[-,](dsim?|dsi[01]|dsi-ctrl|dsi2)")
PARALLEL = re.compile(r".*[-,](dpi|tilcdc|ltdc|hlcdc-display-controller|parallel-display|dss|"
                      r"tcon(-lcd)?|pl11.)|fsl,imx(2.|6..?)-lcdif|nvidia,tegra[23]0-dc")
BRIDGES = {
    ("DSI", "single-lvds"): "an SN65DSI83 on a bus of 100 kHz or more",
    ("DSI", "dual-lvds"): "an SN65DSI84 on a bus of 100 kHz or more",
    ("parallel", "single-lvds"): "an LVDS encoder, such as the SN75LVDS83, with its power-down "
                                 "pin on a GPIO",
}
# Linux 6.12's trees leave these out.
UNDESCRIBED = {"rockchip,rk3588": "eDP", "rockchip,rk3588s": "eDP", "rockchip,rk3576": "eDP",
               "fsl,imx93": "LVDS"}


def _models(sheets: Sequence[Datasheet]) -> str:
    return ", ".join(sheet.model for sheet in sheets)


def _output(output: Output, sheets: Sequence[Datasheet]) -> str:
    facts = [output.transmitter.name, "second channel" if output.is_second else
             "two channels" if output.channels == 2 else "",
             "" if output.holder.enabled else "disabled",
             *(f"feeds {sink}" for sink in output.sinks)]
    fitting = [sheet for sheet in sheets if not output.why_not(sheet)]
    if fitting:
        verdict = f"can carry {_models(fitting)}" + (
            "" if output.ports else ", but --on does not know its binding: write the node by hand")
    else:
        closest = min(sheets, key=lambda sheet: bool(output.why_not_wired(sheet)))
        verdict = f"cannot carry {closest.model}, as {output.why_not(closest)}"
    return item(f"{output.name} ({LINKS[output.link]}: {', '.join(filter(None, facts))}) "
                f"{verdict}.")


def _bridges(root: Node, sheets: Sequence[Datasheet]) -> Iterator[str]:
    for kind, pattern in (("DSI", DSI_HOST), ("parallel", PARALLEL)):
        nodes = [node for node in root.walk() if any(map(pattern.fullmatch, node.compatibles))]
        for link in dict.fromkeys(sheet.link for sheet in sheets) if nodes else ():
            models = _models([sheet for sheet in sheets if sheet.link == link])
            bridge = BRIDGES.get((kind, link))
            yield item(f"On its {kind} output ({', '.join(map(names.shortest, nodes))}), " + (
                f"{bridge} would do for {models}." if bridge else
                f"no bridge that we know can carry {models}."))


def _command(words: Sequence[str], output: Output, sheet: Datasheet) -> str:
    pins = "VDD=GPIO:LINE" + ",VLED=GPIO:LINE" * bool(sheet.pwm_hz) + ",LED_EN=GPIO:LINE,PWM=PWM:0"
    return (f"    {words[0]} {shlex.join(words[1:])} --panel {sheet.compatible[4:]} "
            f"--on {shlex.quote(output.name)} --pins {pins} -o panel.dtbo")


def listing(root: Node, sheet: Optional[Datasheet], words: Sequence[str]) -> str:
    """words begin the next command: the program, and the arguments that name the tree."""
    sheets, found = [sheet] if sheet else DATASHEETS, outputs(root)
    lines = ["Its outputs, of which the board may not bring every one to a connector:" if found
             else "It has no LVDS or eDP output that we know.",
             *(_output(output, sheets) for output in found)]
    lines += [item(f"This SoC has {link}, but its tree does not describe that. Linux 7.3's does.")
              for link in {link for name, link in UNDESCRIBED.items() if root.is_a(name)}
              if all(LINKS[output.link] != link for output in found)]
    fits = [(output, its) for output in found for its in sheets if not output.why_not(its)]
    if not fits:
        lines += _bridges(root, sheets)
    lines += map(item, stray_rails(root))
    for output, its in sorted((fit for fit in fits if fit[0].ports),
                              key=lambda fit: bool(fit[0].sinks))[:1]:
        lines += ["Next, name the pins that you wire in place of GPIO:LINE and PWM:0:",
                  _command(words, output, its)]
    return "\n".join(lines)
