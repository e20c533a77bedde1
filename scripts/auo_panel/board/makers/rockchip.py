# SPDX-License-Identifier: GPL-2.0-only
"""Rockchip's SoCs."""

from dataclasses import replace
from typing import Iterable, Iterator, Optional

from ..tree.edits import Edits
from ..tree.fdt import Node, Pin
from ..tree.graph import fed_by
from ..tree.specifiers import cells_of, specifiers
from .analogix import ANALOGIX_CORE, force_hpd
from .maker import Banks, Function, Maker, Pad, Place, Socket, Splitter, Trait, Trap
from .transmitter import READ, Transmitter

NAME = "Rockchip"
VOP2_EDP_ENDPOINTS = (3, 9)  # by these numbers the VOP's driver knows eDP 0 and 1
VOP2_4K_PORTS = {"rockchip,rk3588-vop": (2, 0, 1), "rockchip,rk3576-vop": (0,)}
# In the numbers of mainline's binding, which Rockchip's own kernels do not share
RK3588_V0PLL, RK3588_DCLK_VOP0_SRC, RK3588_DCLK_VOP0 = 3, 606, 609
# The only rate in the clock driver's table that divides into B156ZAN03.4's range
RK3588_PLL_KHZ, RK3588_PIXEL_KHZ = 2_136_000, 534_000
PAD_CELLS = 4

_HBR = "stops at 2.7 Gb/s"
LVDS = Transmitter("Rockchip LVDS", "lvds", READ, max_channels=1, properties="rockchip,output")
VENDORS_LVDS = replace(LVDS, evidence=None, vendor=NAME, max_channels=None,
                       properties="rockchip,output|dual-channel")


def _pad_name(bank: int, line: int) -> str:
    return f"GPIO{bank}_{'ABCD'[line // 8 % 4]}{line % 8}"


def _bank(controller: Node) -> int:
    """By its alias, or else its place, as the driver counts"""
    banks = [node for node in controller.root.walk() if node.is_a("rockchip,gpio-bank")]
    return next((number for number in range(len(banks))
                 if controller.root.find(f"gpio{number}") is controller), banks.index(controller))


def _leads_to(route: Node, transmitter: Node, link: Optional[str]) -> bool:
    if "connect" not in route:
        return bool(link) and route.name.startswith(f"route-{link}")
    return any(end.properties.get("remote-endpoint") == route.properties["connect"] or
               route.points_to("connect", end) for end in transmitter.walk())


class Rockchip(Maker):
    name = NAME
    transmitters = {
        r"rockchip,rk3288-lvds": replace(LVDS, max_channels=2),
        r"rockchip,px30-lvds": LVDS,
        r"rockchip,rk3\d+-lvds": VENDORS_LVDS,
        r"rockchip,rk3288-dp|rockchip,rk3399-edp": replace(ANALOGIX_CORE, too_slow=_HBR),
        r"rockchip,rk3568-edp": Transmitter("RK3568 eDP", "edp", too_slow=_HBR, vendor=NAME),
        r"rockchip,rk35(88|76)-edp": Transmitter("RK3588 or RK3576 eDP", "edp",
                                                 properties="disable-audio"),
    }
    sockets = {
        r"rockchip,rk3288-lvds": Socket("lvds", 2, (1,)),
        r"rockchip,\w+-lvds": Socket("lvds", 1, (1,)),
        r"rockchip,(rk3288-dp|\w+-edp)": Socket("edp", 1, (1,)),
    }
    upstream = {
        r"rockchip,\w+-vop(-big|-lit)?":
            r"rockchip,(plane-mask|primary-plane|aclk-\w+-mode-rates)|disable-win-move|"
            r"cursor-win-id",
    }
    traits = {Trait.ONE_CHANNEL_PWM: r"rockchip,\w+-pwm", Trait.GPIO_BANK: r"rockchip,gpio-bank"}
    properties = {Place.PANEL_POINTER: ("rockchip,panel",),
                  Place.IMPLIED: (r"rockchip,data-(mapping|width)",),
                  Place.PLUMBING: (r"rockchip,(grf|vo1-grf|vop-grf|pmu)",)}
    splitters = (Splitter("dual-channel"), Splitter("rockchip,output", "duallvds", "lvds"))
    power_properties = {"power-invert": "makes Rockchip's driver power the panel by turning its "
                                        "regulator off; this driver turns it on"}
    undescribed = dict.fromkeys(("rockchip,rk3588", "rockchip,rk3588s", "rockchip,rk3576"), "eDP")

    def is_vendors_tree(self, root: Node) -> bool:
        return bool(root.find("/display-subsystem/route")) or any(
            node.is_a("rockchip,fiq-debugger") for node in root.children.values())

    def traps(self, transmitter: Node, link: Optional[str]) -> Iterable[Trap]:
        """The enabled routes by which Rockchip's kernels keep a bootloader's logo on the panel"""
        routes = transmitter.root.find("/display-subsystem/route")
        return [Trap(route, "Rockchip's logo route would corrupt the kernel's memory",
                     f"{route} keeps the bootloader's logo. For that, Rockchip's kernel takes any "
                     "panel for one of panel-simple's, and writes into this driver's memory.",
                     "For the bootloader's logo, Rockchip's driver would take this panel for one "
                     "of its own and write into its memory.")
                for route in (routes.children.values() if routes else ())
                if route.enabled and _leads_to(route, transmitter, link)]

    def refine(self, device: Node, row: Transmitter, vendor: Optional[str]) -> Transmitter:
        if row.name == LVDS.name and ("dual-channel" in device or vendor):
            row = replace(VENDORS_LVDS, max_channels=row.max_channels)
        return replace(row, link=None) if device.strings("rockchip,output") == ["rgb"] else row

    def set_channels(self, edits: Edits, device: Node, row: Transmitter, is_split: bool) -> None:
        if not device.matches("rockchip,.*"):
            return
        if not row.vendor:
            edits.put(device, "rockchip,output", "duallvds" if is_split else "lvds")
        elif is_split:
            edits.put(device, "dual-channel", [])

    def set_hpd(self, edits: Edits, device: Node, panel: Node, is_gpio: bool) -> None:
        if device.matches("rockchip,.*"):
            force_hpd(edits, device, panel, is_gpio)

    def feed(self, edits: Edits, device: Node) -> Optional[Node]:
        if not device.matches("rockchip,rk35(88|76)-edp"):
            return None
        nodes = list(edits.root.walk())
        twins = sorted((node for node in nodes if node.compatibles == device.compatibles), key=str)
        for vop, numbers in ((node, numbers) for node in nodes
                             for name, numbers in VOP2_4K_PORTS.items() if node.is_a(name)):
            number = min(numbers, key=lambda number: bool(fed_by(vop, number)))
            for rival in fed_by(vop, number):
                edits.notes.append(f"The panel shares video port {number} with {rival}, so only "
                                   "one of them can be on at a time.")
            return edits.endpoint(vop, number, VOP2_EDP_ENDPOINTS[min(twins.index(device), 1)])
        return None

    def clock_notes(self, path: list[Node]) -> Iterator[str]:
        if any(node.is_a("rockchip,rk3588-vop") for node in path) and not any(
                "assigned-clock-parents" in node for node in path):
            yield ("The tree gives the video no PLL of its own, and the shared one of 1188 MHz "
                   "makes 594 or 396 MHz and nothing between.")

    def own_pll(self, edits: Edits, transmitter: Node, controller_end: Node,
                khz: Optional[int]) -> Optional[int]:
        """The RK3588's shared PLLs cannot make B156ZAN03.4's clock."""
        vop, port = controller_end.device, controller_end.parent or controller_end
        clocks = dict(zip(vop.strings("clock-names"), specifiers(vop, "clocks", "clock")))
        clock = clocks.get("dclk_vp0")
        if khz not in (None, RK3588_PIXEL_KHZ) or not vop.is_a("rockchip,rk3588-vop") or \
                not clock or clock.cells != (RK3588_DCLK_VOP0,) or \
                "assigned-clocks" in transmitter or port.number("reg") > 2:
            return None
        cru = clock.provider
        edits.put(transmitter, "assigned-clocks",
                  [cru, RK3588_V0PLL, cru, RK3588_DCLK_VOP0_SRC + port.number("reg")],
                  "V0PLL, and the video port's clock from it")
        edits.put(transmitter, "assigned-clock-parents", [0, cru, RK3588_V0PLL])
        edits.put(transmitter, "assigned-clock-rates", [1000 * RK3588_PLL_KHZ])
        edits.notes.append("The shared PLLs cannot make the panel's clock, so it sets V0PLL to "
                           "2136 MHz, of which 534 is a quarter. That is inferred from the clock "
                           "driver, and also moves any other display that uses V0PLL.")
        return RK3588_PIXEL_KHZ

    def banks(self, controller: Node) -> Optional[Banks]:
        return Banks("A", 8) if controller.is_a("rockchip,gpio-bank") else None

    def pad_of(self, gpio: Pin) -> Optional[Pad]:
        if not gpio.provider.is_a("rockchip,gpio-bank"):
            return None
        return Pad(_pad_name(_bank(gpio.provider), gpio.cells[0]), (0,), True)

    def pad_functions(self, group: Node) -> dict[str, Function]:
        cells = cells_of(group, "rockchip,pins")
        return {_pad_name(bank, line): function
                for bank, line, function in zip(*(cells[at::PAD_CELLS] for at in range(3)))}
