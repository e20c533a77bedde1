# SPDX-License-Identifier: GPL-2.0-only
"""Rockchip's SoCs."""

from dataclasses import replace
from typing import Iterable, Optional

from ..tree.clocks import Setting, all_settings, assign
from ..tree.edits import Edits
from ..tree.fdt import Node, Pin
from ..tree.graph import fed_by
from ..tree.specifiers import cells_of, specifiers
from .analogix import ANALOGIX_CORE, force_hpd
from .clock_source import ClockSource, Rule
from .vendor import Banks, Driver, Function, Vendor, Pad, Place, Socket, Splitter, Trait, Trap
from .transmitter import READ, Transmitter

NAME = "Rockchip"
VOP2_EDP_ENDPOINTS = (3, 9)  # by these numbers the VOP's driver knows eDP 0 and 1
VOP2_4K_PORTS = {"rockchip,rk3588-vop": (2, 0, 1), "rockchip,rk3576-vop": (0,)}
# In the numbers of mainline's binding, which Rockchip's own kernels do not share
RK3588_V0PLL, RK3588_DCLK_VOP0_SRC, RK3588_DCLK_VOP0 = 3, 606, 609
RK3588_GPLL_HZ = 1_188_000_000
# The only rate in the clock driver's table that divides into B156ZAN03.4's range
RK3588_V0PLL_HZ = 2_136_000_000
OWN_PLL = ("see that assigned-clock-parents gives the video port V0PLL, since the shared PLL of "
           "1188 MHz makes 594 or 396 MHz and nothing between")
PAD_CELLS = 4

_HBR = "stops at 2.7 Gb/s"
LVDS = Transmitter("Rockchip LVDS", "lvds", READ, max_channels=1, reads_mapping=True, dark_in="7.3",
                   properties="rockchip,output")
VENDORS_LVDS = replace(LVDS, evidence=None, vendor=NAME, max_channels=None, reads_mapping=False,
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


def _rk3588_pll(ends: list[Node], cru: Node, number: int) -> ClockSource:
    """A video port divides the shared GPLL, unless the tree gives it another parent."""
    edp, vop, v0pll = ends[0].device, ends[-1].device, Pin(cru, (RK3588_V0PLL,))
    clocks = [Pin(cru, (RK3588_DCLK_VOP0_SRC + port,)) for port in range(3)]
    found = all_settings(cru.root, (edp, vop))
    # The eDP's driver probes after the VOP's, so its word stands.
    found.sort(key=lambda row: row[0] is edp)
    parents = {its.clock: its.parent for _, its in found if its.parent}
    rates = {its.clock: its.hz for _, its in found if its.hz}
    parent = parents.get(clocks[number])

    def set_rate(edits: Edits, hz: int) -> None:
        assign(edits, edp, "The video port divides V0PLL. That is inferred from the clock driver.",
               Setting(v0pll, hz=hz), Setting(clocks[number], v0pll))

    return ClockSource(
        "the video port's PLL", Rule.ROUNDED_DOWN, rates.get(parent) if parent else RK3588_GPLL_HZ,
        table=(RK3588_V0PLL_HZ,), set_rate=set_rate,
        other_displays=tuple(other for port, clock in enumerate(clocks) if port != number and
                             parents.get(clock) == v0pll for other in fed_by(vop, port)))


class Rockchip(Vendor):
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
    widths = {
        r"rockchip,rk3588-vop": (4096, 4096, 4096, 2048),
        r"rockchip,rk3576-vop": (4096, 2560, 1920),
        r"rockchip,(px30-vop-(big|lit)|rk3576-vop-lit)": (1920,),
        r"rockchip,rk3288-vop": (3840,),
        r"rockchip,rk3399-vop-big": (4096,),
        r"rockchip,rk3399-vop-lit": (2560,),
    }
    drivers = {pattern: Driver("rockchipdrm", f"ROCKCHIP_{option}", is_part=True)
               for pattern, option in ((r"rockchip,\w+-lvds", "LVDS"),
                                       (r"rockchip,(rk3288-dp|\w+-edp)", "ANALOGIX_DP"),
                                       (r"rockchip,rk35\d\d-vop", "VOP2"),
                                       (r"rockchip,\w+-vop(-big|-lit)?", "VOP"))}
    traits = {Trait.ONE_CHANNEL_PWM: r"rockchip,\w+-pwm", Trait.GPIO_BANK: r"rockchip,gpio-bank",
              Trait.NO_OUTPUT: r"rockchip,(rkcif.*|\w+-cdn-dp)"}  # cameras, and USB-C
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
            return edits.endpoint(vop, number, VOP2_EDP_ENDPOINTS[min(twins.index(device), 1)])
        return None

    def clock_source(self, ends: list[Node], row: Transmitter,
                     channels: int) -> Optional[ClockSource]:
        vop, number = ends[-1].device, (ends[-1].parent or ends[-1]).number("reg")
        clock = dict(zip(vop.strings("clock-names"), specifiers(vop, "clocks", "clock"))).get(
            "dclk_vp0")
        if not vop.is_a("rockchip,rk3588-vop") or number > 2:
            return None
        if clock and clock.cells == (RK3588_DCLK_VOP0,):
            return _rk3588_pll(ends, clock.provider, number)
        return ClockSource("the video port's PLL", Rule.ROUNDED_DOWN, fix=OWN_PLL)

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
