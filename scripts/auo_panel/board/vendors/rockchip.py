# SPDX-License-Identifier: GPL-2.0-only
"""Rockchip SoCs."""

from dataclasses import replace
from typing import Iterator, Optional

from ..tree.clocks import Setting, all_settings, assign
from ..tree.edits import Edits
from ..tree.fdt import Node, Pin
from ..tree.graph import devices_on_port
from ..tree.specifiers import cells_of, specifiers
from .analogix import ANALOGIX_CORE, force_hpd
from .chips import (READ, RUN, UNKNOWN_EDP, UNKNOWN_LVDS, Controller, Driver, PwmChip, Trait,
                    Transmitter)
from .clock_source import ClockSource, Rule
from .vendor import Banks, DualChannelProperty, Function, Pad, Place, UnsafeNode, Vendor

NAME = "Rockchip"
PAD_CELLS = 4  # in each entry of rockchip,pins

# The VOP2's driver identifies eDP 0 and eDP 1 by these endpoint numbers.
VOP2_EDP_ENDPOINTS = (3, 9)
# The video ports that can drive a 4K panel, in order of preference
VOP2_4K_PORTS = {"rockchip,rk3588-vop": (2, 0, 1), "rockchip,rk3576-vop": (0,)}

# Clock numbers in mainline's binding. Rockchip's downstream kernels use others.
RK3588_V0PLL = 3
RK3588_DCLK_VOP0_SRC = 606
RK3588_DCLK_VOP0 = 609

RK3588_GPLL_HZ = 1_188_000_000
# The only rate in the clock driver's table that divides down to B156ZAN03.4's range
RK3588_V0PLL_HZ = 2_136_000_000
USE_V0PLL = ("check that assigned-clock-parents puts the video port on V0PLL, because the shared "
             "1188 MHz PLL can give 594 or 396 MHz, but nothing in between")

LVDS_DRIVER = Driver("rockchipdrm", "ROCKCHIP_LVDS", is_part=True)
EDP_DRIVER = Driver("rockchipdrm", "ROCKCHIP_ANALOGIX_DP", is_part=True)

LVDS = Transmitter("Rockchip LVDS", "lvds", READ, driver=LVDS_DRIVER, reads_mapping=True,
                   broken_in="7.3", max_channels=1, output_ports=(1,), properties="rockchip,output")
DOWNSTREAM_LVDS = replace(LVDS, evidence=None, vendor=NAME, max_channels=None, reads_mapping=False,
                          properties="rockchip,output|dual-channel")
EDP = replace(ANALOGIX_CORE, name="RK3288 or RK3399 eDP", driver=EDP_DRIVER, stops_boot_video=True,
              can_force_hpd=True, output_ports=(1,), too_slow="supports at most 2.7 Gb/s per lane")

VOP = Controller(
    r"rockchip,(plane-mask|primary-plane|aclk-\w+-mode-rates)|disable-win-move|cursor-win-id",
    driver=Driver("rockchipdrm", "ROCKCHIP_VOP", is_part=True), stops_boot_video=True)
VOP2 = Controller(VOP.properties, driver=Driver("rockchipdrm", "ROCKCHIP_VOP2", is_part=True))


def _pad_name(bank: int, line: int) -> str:
    return f"GPIO{bank}_{'ABCD'[line // 8 % 4]}{line % 8}"


def _bank_number(controller: Node) -> int:
    """Like the driver, use the bank's alias, or else its position in the tree."""
    banks = [node for node in controller.root.walk() if node.is_a("rockchip,gpio-bank")]
    for number in range(len(banks)):
        if controller.root.find(f"gpio{number}") is controller:
            return number
    return banks.index(controller)


def _route_leads_to(route: Node, transmitter: Node, link: Optional[str]) -> bool:
    if "connect" not in route:
        return bool(link) and route.name.startswith(f"route-{link}")
    return any(end.properties.get("remote-endpoint") == route.properties["connect"] or
               route.points_to("connect", end) for end in transmitter.walk())


def _rk3588_pll(ends: list[Node], cru: Node, port: int) -> ClockSource:
    """A video port divides the shared GPLL, unless the tree assigns another parent.

    The ports' dividers never retune their parent.
    """
    edp, vop, v0pll = ends[0].device, ends[-1].device, Pin(cru, (RK3588_V0PLL,))
    clocks = [Pin(cru, (RK3588_DCLK_VOP0_SRC + number,)) for number in range(3)]
    # The eDP's driver probes after the VOP's, so its assignments take effect last.
    assigned = sorted(all_settings(cru.root, (edp, vop)), key=lambda pair: pair[0] is edp)
    parents = {setting.clock: setting.parent for _, setting in assigned if setting.parent}
    rates = {setting.clock: setting.hz for _, setting in assigned if setting.hz}
    parent = parents.get(clocks[port])
    others = [display for number, clock in enumerate(clocks)
              if number != port and parents.get(clock) == v0pll
              for display in devices_on_port(vop, number)]

    def set_rate(edits: Edits, hz: int) -> None:
        assign(edits, edp, "Run the video port from V0PLL (inferred from the clock driver).",
               Setting(v0pll, hz=hz), Setting(clocks[port], v0pll))

    return ClockSource("the video port's PLL", Rule.ROUNDED_DOWN,
                       rates.get(parent) if parent else RK3588_GPLL_HZ, table=(RK3588_V0PLL_HZ,),
                       set_rate=set_rate, other_displays=tuple(others))


class Rockchip(Vendor):
    name = NAME
    transmitters = {
        r"rockchip,rk3288-lvds": replace(LVDS, max_channels=2),
        r"rockchip,px30-lvds": LVDS,
        r"rockchip,rk3\d+-lvds": DOWNSTREAM_LVDS,
        r"rockchip,\w+-lvds": replace(UNKNOWN_LVDS, driver=LVDS_DRIVER, output_ports=(1,)),
        r"rockchip,rk3288-dp|rockchip,rk3399-edp": EDP,
        r"rockchip,rk3568-edp": replace(EDP, name="RK3568 eDP", evidence=None, vendor=NAME,
                                        stops_boot_video=False, can_force_hpd=False),
        r"rockchip,rk35(88|76)-edp": replace(
            EDP, name="RK3588 or RK3576 eDP", evidence=RUN, model="analogix", too_slow=None,
            properties="disable-audio"),
        r"rockchip,\w+-edp": replace(UNKNOWN_EDP, driver=EDP_DRIVER, output_ports=(1,)),
    }
    controllers = {
        r"rockchip,rk3588-vop": replace(VOP2, max_widths=(4096, 4096, 4096, 2048)),
        r"rockchip,rk3576-vop": replace(VOP2, max_widths=(4096, 2560, 1920)),
        r"rockchip,rk3506-vop": VOP,
        r"rockchip,rk35\d\d-vop": VOP2,
        r"rockchip,rk3576-vop-lit": replace(VOP, max_widths=(1920,), stops_boot_video=False),
        r"rockchip,px30-vop-(big|lit)": replace(VOP, max_widths=(1920,)),
        r"rockchip,rk3288-vop": replace(VOP, max_widths=(3840,)),
        r"rockchip,rk3399-vop-big": replace(VOP, max_widths=(4096,)),
        r"rockchip,rk3399-vop-lit": replace(VOP, max_widths=(2560,)),
        r"rockchip,\w+-vop(-big|-lit)?": VOP,
    }
    pwms = {
        r"rockchip,\w+-pwm": PwmChip({Trait.ONE_CHANNEL_PWM}, "pwm-rockchip", model="rockchip"),
    }
    traits = {
        Trait.GPIO_BANK: r"rockchip,gpio-bank",
        Trait.NO_OUTPUT: r"rockchip,(rkcif.*|\w+-cdn-dp)",  # camera inputs, and USB-C
    }
    properties = {
        Place.PANEL_POINTER: ("rockchip,panel",),
        Place.IMPLIED: (r"rockchip,data-(mapping|width)",),
        Place.PLUMBING: (r"rockchip,(grf|vo1-grf|vop-grf|pmu)",),
    }
    dual_channel_properties = (DualChannelProperty("dual-channel"),
                               DualChannelProperty("rockchip,output", "duallvds", "lvds"))
    power_properties = {"power-invert": "makes Rockchip's driver turn the regulator off to power "
                                        "the panel, whereas this driver turns it on"}
    undescribed = dict.fromkeys(("rockchip,rk3588", "rockchip,rk3588s", "rockchip,rk3576"), "eDP")

    def is_downstream_tree(self, root: Node) -> bool:
        return bool(root.find("/display-subsystem/route")) or any(
            node.is_a("rockchip,fiq-debugger") for node in root.children.values())

    def unsafe_nodes(self, transmitter: Node, link: Optional[str]) -> Iterator[UnsafeNode]:
        """List the enabled routes with which Rockchip's kernels keep a boot logo on this panel."""
        routes = transmitter.root.find("/display-subsystem/route")
        if not routes:
            return
        for route in routes.children.values():
            if route.enabled and _route_leads_to(route, transmitter, link):
                yield UnsafeNode(
                    route, "Rockchip's boot logo support would corrupt kernel memory",
                    f"{route} keeps the boot logo on this panel. To do that, Rockchip's kernel "
                    "assumes that the panel uses panel-simple, and overwrites this driver's data.",
                    "To keep the boot logo, Rockchip's kernel would treat this panel as a "
                    "panel-simple device, and corrupt the driver's memory.")

    def refine(self, device: Node, record: Transmitter, vendor: Optional[str]) -> Transmitter:
        if record.name == LVDS.name and ("dual-channel" in device or vendor):
            record = replace(DOWNSTREAM_LVDS, max_channels=record.max_channels)
        if device.strings("rockchip,output") == ["rgb"]:
            return replace(record, link=None)
        return record

    def set_channels(self, edits: Edits, device: Node, record: Transmitter, is_split: bool) -> None:
        if not device.matches("rockchip,.*"):
            return
        if not record.vendor:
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
        edps = sorted((node for node in nodes if node.compatibles == device.compatibles), key=str)
        endpoint = VOP2_EDP_ENDPOINTS[min(edps.index(device), 1)]
        for vop in nodes:
            for compatible, ports in VOP2_4K_PORTS.items():
                if vop.is_a(compatible):
                    free = [port for port in ports if not devices_on_port(vop, port)]
                    return edits.endpoint(vop, (free or ports)[0], endpoint)
        return None

    def clock_source(self, ends: list[Node], record: Transmitter,
                     channels: int) -> Optional[ClockSource]:
        vop, port = ends[-1].device, (ends[-1].parent or ends[-1]).number("reg")
        if not vop.is_a("rockchip,rk3588-vop") or port > 2:
            return None
        clocks = dict(zip(vop.strings("clock-names"), specifiers(vop, "clocks", "clock")))
        dclk = clocks.get("dclk_vp0")
        if dclk and dclk.cells == (RK3588_DCLK_VOP0,):
            return _rk3588_pll(ends, dclk.provider, port)
        # The tree uses downstream clock numbers, so its assignments cannot be interpreted.
        return ClockSource("the video port's PLL", Rule.ROUNDED_DOWN, fix=USE_V0PLL)

    def banks(self, controller: Node) -> Optional[Banks]:
        return Banks("A", 8) if controller.is_a("rockchip,gpio-bank") else None

    def pad_of(self, gpio: Pin) -> Optional[Pad]:
        if not gpio.provider.is_a("rockchip,gpio-bank"):
            return None
        return Pad(_pad_name(_bank_number(gpio.provider), gpio.cells[0]), (0,), is_automatic=True)

    def pad_functions(self, group: Node) -> dict[str, Function]:
        cells = cells_of(group, "rockchip,pins")
        entries = zip(cells[0::PAD_CELLS], cells[1::PAD_CELLS], cells[2::PAD_CELLS])
        return {_pad_name(bank, line): function for bank, line, function in entries}
