# SPDX-License-Identifier: GPL-2.0-only
"""What vendors' trees do to a display outside the panel's own nodes."""

import re
from typing import Optional

from ..datasheets import DATASHEETS
from . import video_path
from .board import Board
from .fdt import Node
from .findings import in_volts
from .rails import read_rail

# By a pattern for an enabled node's compatible: the driver, and the way out
WITHOUT_DRM_PANELS = {
    r"allwinner,(sunxi-lcd\d?|sun\w+-disp)": (
        "Allwinner's own display driver", "use a mainline kernel and its tree"),
    r"raspberrypi,rpi-firmware-kms.*": (
        "Raspberry Pi's firmware", "load the overlay vc4-kms-v3d in place of vc4-fkms-v3d"),
}
PANELS_RAIL = re.compile("lcd|lvds|panel|edp", re.IGNORECASE)
LIGHTS_RAIL = re.compile(r"(?<![a-z])(bl|v?led)(?![a-z])|bkl|backl", re.IGNORECASE)


def foreign_kernel(root: Node) -> Optional[str]:
    """Why no DRM panel's driver can work under the kernel that this tree is for"""
    found = {name: node for node in root.walk() for name in node.compatibles
             if name.startswith(("allwinner,", "raspberrypi,")) and node.enabled}
    if "allwinner,sunxi-drm" in found:
        return None
    return next((f"it is for a kernel without DRM panels, so this driver cannot work there: {node} "
                 f"leaves the display to {driver}; {cure}"
                 for name, node in found.items()
                 for pattern, (driver, cure) in WITHOUT_DRM_PANELS.items()
                 if re.fullmatch(pattern, name)), None)


def frame_buffer(root: Node) -> Optional[Node]:
    """NXP's own driver for the i.MX6, which takes the IPU in place of DRM's"""
    return next((node for node in root.children.values()
                 if node.is_a("fsl,mxc_sdc_fb") and node.enabled), None)


def stopped_vc4(board: Board) -> Optional[Node]:
    """Raspberry Pi's DRM device, if the video needs it and no overlay has enabled it"""
    names = [name for node in video_path.needed(board.link.source) for name in node.compatibles]
    if not any(name.startswith("brcm,") for name in names):
        return None
    return next((node for node in board.node.root.walk() if not node.enabled and any(
        re.fullmatch(r"brcm,bcm2\d+-vc\d", name) for name in node.compatibles)), None)


def logo_routes(board: Board) -> list[Node]:
    """The enabled routes by which Rockchip's kernels keep a bootloader's logo on this panel"""
    routes, device = board.node.root.find("/display-subsystem/route"), board.link.device
    if not routes or not device:
        return []
    inputs = list(device.walk())

    def leads_here(route: Node) -> bool:
        if "connect" not in route:
            return bool(board.link.kind) and route.name.startswith(f"route-{board.link.kind}")
        return any(end.properties.get("remote-endpoint") == route.properties["connect"] or
                   route.points_to("connect", end) for end in inputs)

    return [route for route in routes.children.values() if route.enabled and leads_here(route)]


def stray_rails(root: Node) -> list[str]:
    """For a tree without a panel: rails that are named for one, and would harm ours"""
    allowed, found = DATASHEETS[0].vdd_mv, []
    for node in root.walk():
        names = " ".join([node.name, *node.strings("regulator-name")])
        if ("regulator-max-microvolt" in node and PANELS_RAIL.search(names) and node.enabled and
                not LIGHTS_RAIL.search(names)):
            rail = read_rail(node, ())
            if rail.is_above(allowed):
                found.append(f"{node} is {rail.volts}{', and always on' * rail.always_on}. If it "
                             f"is the connector's VDD, do not plug the panel in: that allows "
                             f"{in_volts(allowed)}.")
    return found
