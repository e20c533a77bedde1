# SPDX-License-Identifier: GPL-2.0-only
"""Patterns for the names that check-board understands. The vendors' files add their own.

A name is listed if a check reads it, or if it cannot affect a pin, a supply or the video.
"""

from .. import vendors
from ..vendors.vendor import Place


def _vendor_names(place: Place) -> str:
    return "|".join(vendors.properties(place))


ANY_NODE = (r"compatible|status|(linux,)?phandle|name|label|reg|#(address|size)-cells|"
            r"pinctrl-(\d+|names)|bootph-.*")

PANEL = (r"rotation|ddc-i2c-bus|pwms|no-hpd|backlight|(power|backlight)-supply|"
         r"auo,(prepare-after-transmitter|boot-video-stops)|"
         r"(enable|backlight-enable|hpd|overdrive|selftest)-gpios?")
# Our compatible implies these: the panel's size, modes, data format and delays.
IMPLIED = (r"(width|height)-mm|data-(mapping|width)|bpc|bus-format|pixelclk-active|"
           r"((un)?prepare|enable|disable|hpd-absent|hpd-reliable)-delay-ms|display-timings|" +
           _vendor_names(Place.IMPLIED))
TIMING = (r"clock-frequency|[hv](active|front-porch|back-porch|sync-len|sync-active)|"
          r"(de|pixelclk|syncclk)-active|interlaced|doublescan|doubleclk")
GRAPH = r"remote-endpoint|dual-lvds-(odd|even)-pixels|data-lanes"
GRAPH_NODES = r"ports?|endpoint"

REGULATOR = (r"regulator-(name|compatible|type|always-on|boot-on|(min|max)-micro(volt|amp)|"
             r"(enable-)?ramp-delay|initial-mode|allowed-modes|allow-set-load|pull-down|"
             r"active-discharge|over-current-protection)|vin-supply|" +
             _vendor_names(Place.REGULATOR))
FIXED_REGULATOR = r"gpios?|enable-active-(high|low)|gpio-open-drain|(startup|off-on)-delay-us"
SLEEP_STATES = r"regulator-state-(mem|standby|disk)"

LEVELS = r"brightness-levels|default-brightness-level"
BACKLIGHTS = {
    "pwm-backlight": LEVELS + r"|pwms|pwm-names|power-supply|enable-gpios?|"
                              r"num-interpolated-steps|(post-pwm-on|pwm-off)-delay-ms",
    "gpio-backlight": r"gpios|default-on",
    "led-backlight": LEVELS + r"|leds",
    "zii,rave-sp-backlight": "",
    **dict.fromkeys(("maxim,max8709", "maxim,max8759"),
                    r"power-supply|enable-gpios|(default|max)-brightness"),
}
LED_CONTROLLERS = r"(pwm|gpio)-leds"
LED = r"pwms|pwm-names|gpios|max-brightness|active-low|color|function"

# The SoC resources of a device on the video path
PLUMBING = (r"(reg|clock|clock-output|reset|interrupt|power-domain|phy|interconnect|nvmem-cell|"
            r"dma|iommu)-names|clocks|resets|interrupts(-extended)?|interrupt-parent|phys|iommus|"
            r"power-domains|interconnects|nvmem-cells|dmas|dma-coherent|#[\w-]+-cells|"
            r"assigned-clock(s|-parents|-rates)|operating-points-v2|[\w-]+-supply|"
            r"bus-width|lane-polarities|" + _vendor_names(Place.PLUMBING))
PATH_NODES = GRAPH_NODES + r"|(lvds-)?channel|aux-bus|opp-table|rgb"
TRANSMITTER = r"(enable|reset|powerdown)-gpios"
EDP_TRANSMITTER = r"hpd-gpios|(force|no)-hpd|link-frequencies|sound-name-prefix"
PHY = _vendor_names(Place.PHY)
