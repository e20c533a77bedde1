# SPDX-License-Identifier: GPL-2.0-only
"""Gives an RK3588's eDP a PLL of its own, as the shared ones cannot make B156ZAN03.4's clock."""

from .. import video_path
from ..board import Board
from ..users import specifiers
from .edits import Edits

# In the numbers of mainline's binding, which Rockchip's own kernels do not share
RK3588_V0PLL, RK3588_DCLK_VOP0_SRC, RK3588_DCLK_VOP0 = 3, 606, 609
# The only rate in the clock driver's table that divides into the panel's range
RK3588_PLL_KHZ, RK3588_PIXEL_KHZ = 2_136_000, 534_000


def own_pll(edits: Edits, board: Board) -> bool:
    """Returns whether it has."""
    source = board.link.source or board.node
    edp, end = source.device, video_path.endpoints(source)[-1]
    vop, port = end.device, end.parent or end
    clocks = dict(zip(vop.strings("clock-names"), specifiers(vop, "clocks", "clock")))
    clock = clocks.get("dclk_vp0")
    if not vop.is_a("rockchip,rk3588-vop") or not clock or clock.cells != (RK3588_DCLK_VOP0,) or \
            "assigned-clocks" in edp or port.number("reg") > 2:
        return False
    cru = clock.provider
    edits.put(edp, "assigned-clocks",
              [cru, RK3588_V0PLL, cru, RK3588_DCLK_VOP0_SRC + port.number("reg")],
              "V0PLL, and the video port's clock from it")
    edits.put(edp, "assigned-clock-parents", [0, cru, RK3588_V0PLL])
    edits.put(edp, "assigned-clock-rates", [1000 * RK3588_PLL_KHZ])
    edits.notes.append("The shared PLLs cannot make the panel's clock, so it sets V0PLL to 2136 "
                       "MHz, of which 534 is a quarter. That is inferred from the clock driver, "
                       "and also moves any other display that uses V0PLL.")
    return True
