# SPDX-License-Identifier: GPL-2.0-only
"""Reads the pin groups of i.MX, Rockchip and Allwinner SoCs, and finds the pad of a GPIO."""

import re
from dataclasses import dataclass
from typing import Optional, Union

from ..fdt import Node, Pin
from ..users import cells_of

Function = Union[int, str]
IMX_CELLS, ROCKCHIP_CELLS = 6, 4


@dataclass(frozen=True)
class Pad:
    name: str
    as_gpio: tuple[Function, ...]
    is_automatic: bool  # the GPIO's driver sets the function when the line is asked for


def _imx(offset: int) -> str:
    return f"the pad with mux register {offset:#x}"


def _rockchip(bank: int, line: int) -> str:
    return f"GPIO{bank}_{'ABCD'[line // 8 % 4]}{line % 8}"


def functions(group: Node) -> dict[str, Function]:
    """By the pad's name"""
    imx, rockchip = cells_of(group, "fsl,pins"), cells_of(group, "rockchip,pins")
    return {
        **{_imx(offset): mode & 0xf for offset, mode in zip(imx[::IMX_CELLS], imx[3::IMX_CELLS])},
        **{_rockchip(bank, line): function for bank, line, function in zip(
            *(rockchip[at::ROCKCHIP_CELLS] for at in range(3)))},
        **{pin: function for pin in group.strings("pins") for function in group.strings("function")
           if re.fullmatch(r"P[A-Z]\d+", pin)}}


def groups_of(node: Node) -> list[Node]:
    """Those of its first state"""
    return [group for group in map(node.root.by_phandle.get, cells_of(node, "pinctrl-0")) if group]


def _imx_pad(controller: Node, line: int) -> Optional[Pad]:
    # A pad that is named after its GPIO has that as function 0; the others have it as 5.
    native = (controller.name == "gpio@30200000" and line < 16 or
              controller.is_a("fsl,imx93-gpio") and controller.name.startswith("gpio@4381"))
    ranges = cells_of(controller, "gpio-ranges")
    for phandle, first, pad, count in zip(*(ranges[at::4] for at in range(4))):
        iomuxc = controller.root.by_phandle.get(phandle)
        if first <= line < first + count and iomuxc and any(
                re.fullmatch("fsl,imx(6..?|8m.|93)-iomuxc", name) for name in iomuxc.compatibles):
            return Pad(_imx(4 * (pad + line - first)), (0 if native else 5,), False)
    return None


def _rockchip_bank(controller: Node) -> int:
    """By its alias, or else its place, as the driver counts"""
    banks = [node for node in controller.root.walk() if node.is_a("rockchip,gpio-bank")]
    return next((number for number in range(len(banks))
                 if controller.root.find(f"gpio{number}") is controller), banks.index(controller))


def first_bank(controller: Node) -> str:
    """Allwinner's second controller begins at port L."""
    return "L" if any(name.endswith("-r-pinctrl") for name in controller.compatibles) else "A"


def pad_of(gpio: Pin) -> Optional[Pad]:
    controller = gpio.provider
    if len(gpio.cells) == 3:
        return Pad(f"P{chr(ord(first_bank(controller)) + gpio.cells[0])}{gpio.cells[1]}",
                   ("gpio_in", "gpio_out"), True)
    if controller.is_a("rockchip,gpio-bank"):
        return Pad(_rockchip(_rockchip_bank(controller), gpio.cells[0]), (0,), True)
    return _imx_pad(controller, gpio.cells[0])
