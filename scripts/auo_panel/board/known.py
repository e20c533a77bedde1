# SPDX-License-Identifier: GPL-2.0-only
"""The names that check-board understands, as patterns. Data only.

A name is here because a rule reads it, or because it can move neither a pin nor the video.
"""

ANY_NODE = (r"compatible|status|(linux,)?phandle|name|label|reg|#(address|size)-cells|"
            r"pinctrl-(\d+|names)|bootph-.*")

PANEL = (r"rotation|ddc-i2c-bus|pwms|no-hpd|backlight|(power|backlight)-supply|"
         r"auo,(prepare-after-transmitter|boot-video-stops)|"
         r"(enable|backlight-enable|hpd|overdrive|selftest)-gpios?")
# What another panel's node says of that panel alone: its size, modes, format and waits
IMPLIED = (r"(width|height)-mm|(rockchip,)?data-(mapping|width)|bpc|bus-format|pixelclk-active|"
           r"((un)?prepare|enable|disable|hpd-absent|hpd-reliable)-delay-ms|display-timings")
TIMING = (r"clock-frequency|[hv](active|front-porch|back-porch|sync-len|sync-active)|"
          r"(de|pixelclk|syncclk)-active|interlaced|doublescan|doubleclk")
GRAPH = r"remote-endpoint|dual-lvds-(odd|even)-pixels|data-lanes"
GRAPH_NODES = r"ports?|endpoint"

REGULATOR = (r"regulator-(name|compatible|type|always-on|boot-on|(min|max)-micro(volt|amp)|"
             r"(enable-)?ramp-delay|initial-mode|allowed-modes|allow-set-load|pull-down|"
             r"active-discharge|over-current-protection)|vin-supply|ti,overcurrent-wait")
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

# How a device on the video's path hangs in its SoC
PLUMBING = (r"(reg|clock|clock-output|reset|interrupt|power-domain|phy|interconnect|nvmem-cell|"
            r"dma|iommu)-names|clocks|resets|interrupts(-extended)?|interrupt-parent|phys|iommus|"
            r"power-domains|interconnects|nvmem-cells|dmas|dma-coherent|#[\w-]+-cells|"
            r"assigned-clock(s|-parents|-rates)|operating-points-v2|[\w-]+-supply|gpr|"
            r"rockchip,(grf|vo1-grf|vop-grf|pmu)|bus-width|lane-polarities")
PATH_NODES = GRAPH_NODES + r"|(lvds-)?channel|aux-bus|opp-table|rgb"
TRANSMITTER = r"(enable|reset|powerdown)-gpios"
EDP_TRANSMITTER = r"hpd-gpios|(force|no)-hpd|link-frequencies|sound-name-prefix"

# What comes before the transmitter, with the properties of its own. The transmitter gates it.
UPSTREAM = {
    r"fsl,imx(6qp?|53)-ipu": r"fsl,prg",
    r"fsl,imx\w+-lcdif\d?": r"blk-ctl|fsl,gpr",
    r"fsl,imx8q\w+-dpu": r"fsl,(dpr-channels|pixel-combiner)",
    r"fsl,imx8m[mnpq]-(mipi-dsim|nwl-dsi)":
        r"samsung,(burst|esc|pll)-clock-frequency|mux-controls",
    r"qcom,(\w+-dpu|[\w-]+-dsi-ctrl)": "",
    r"renesas,du-r8a\w+": r"renesas,(vsps|cmms)",
    r"rockchip,\w+-vop(-big|-lit)?": r"rockchip,(plane-mask|primary-plane|aclk-\w+-mode-rates)|"
                                     r"disable-win-move|cursor-win-id",
    r"mediatek,mt\d+-(dsi|dp-intf|dpi)": r"mediatek,gce-client-reg",
    r"allwinner,sun\w+-\w+-(tcon(-lcd|-top)?|de2-mixer-\d|display-(back|front)end|drc)":
        r"allwinner,sram",
    r"nvidia,tegra[23]0-dc": r"nvidia,head",
    r"samsung,exynos\d+-fimd": r"samsung,(sysreg|invert-vclk)",
    r"amlogic,meson-\w+-(vpu|dw-mipi-dsi)": r"amlogic,canvas",
    r"atmel,hlcdc-display-controller": "",
    r"st,stm32-(dsi|ltdc)": "",
    r"brcm,bcm27\d\d-dsi[01]|brcm,bcm2835-(dsi[01]|dpi)|raspberrypi,rp1d[ps]i": "",
}
PHY = r"fsl,(gpr|syscon)"
