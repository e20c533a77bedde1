# SPDX-License-Identifier: GPL-2.0-only
"""Small boards without a panel, each modelled on one family of SoCs."""

import subprocess

from auo_panel.board.tree import fdt

from tests.support.boards import BoardCase, Result

CELLS = "#address-cells = <1>; #size-cells = <0>;"
OFF = 'status = "disabled";'


def port(number, body=""):
    return f"port@{number} {{ reg = <{number}>; {body} }};"


def end(label, remote, more="", name="endpoint"):
    return f"{label}: {name} {{ remote-endpoint = <&{remote}>; {more} }};"


def board(nodes):
    return f"""/dts-v1/;
    / {{
        compatible = "test,board";
        gpio: gpio {{
            gpio-controller; #gpio-cells = <2>; ngpios = <16>;
            gpio-line-names = "", "", "LCD_PWR", "twice", "twice", "a, b";
            hog {{ gpio-hog; gpios = <9 0>; }};
        }};
        pwm: pwm {{ compatible = "test,pwm"; #pwm-cells = <3>; {OFF} }};
        v12: regulator-12v {{
            compatible = "regulator-fixed"; regulator-name = "VCC_12V"; gpio = <&gpio 8 0>;
            regulator-min-microvolt = <12000000>; regulator-max-microvolt = <12000000>;
        }};
        fan: fan {{ compatible = "pwm-fan"; pwms = <&pwm 3 40000 0>; }};
        {nodes}
    }};"""


IMX8MP = board(f"""
    clk: clock {{ compatible = "fsl,imx8mp-ccm"; #clock-cells = <1>; }};
    iomuxc: pinctrl {{
        compatible = "fsl,imx8mp-iomuxc";
        spare: sparegrp {{ fsl,pins = <0x40 0x2a0 0 5 0 0x106>; }};
        serial: uartgrp {{ fsl,pins = <0x44 0x2a4 0 1 0 0x106>; }};
        mixed: mixedgrp {{ fsl,pins = <0x48 0x2a8 0 5 0 0x106>, <0x80 0x2e0 0 2 0 0x106>; }};
        pwm2grp: pwm2grp {{ fsl,pins = <0x4c 0x2ac 0 2 0 0x106>; }};
    }};
    gpio2: gpio@30210000 {{
        compatible = "fsl,imx8mp-gpio"; gpio-controller; #gpio-cells = <2>;
        gpio-ranges = <&iomuxc 0 16 8>;
    }};
    pwm2: pwm@30670000 {{ compatible = "fsl,imx27-pwm"; #pwm-cells = <3>; {OFF} }};
    uart: serial {{ compatible = "test,uart"; pinctrl-0 = <&serial>; }};
    lcdif {{ compatible = "fsl,imx8mp-lcdif"; {OFF} port {{ {end("a", "b")} }}; }};
    blk: blk-ctrl {{
        assigned-clocks = <&clk 20>; assigned-clock-rates = <1039500000>;
        tx: bridge {{
            compatible = "fsl,imx8mp-ldb"; {OFF}
            ports {{ {CELLS} {port(0, end("b", "a"))} {port(1, "endpoint { };")}
                     {port(2, "ch1: endpoint { };")} }};
        }};
    }};""")
IMX93 = IMX8MP.replace("imx8mp-ldb", "imx93-ldb").replace("imx8mp-ccm", "imx93-ccm")
NXP = board(f"""
    lcdif {{ compatible = "fsl,imx8mp-lcdif2"; {OFF} port {{ {end("a", "b")} }}; }};
    phy {{ {OFF} phy1: port@0 {{ #phy-cells = <0>; }}; }};
    tx: ldb {{
        compatible = "fsl,imx8mp-ldb"; {OFF} {CELLS}
        lvds-channel@0 {{ reg = <0>; phys = <&phy1>; {OFF} {CELLS} {port(0, end("b", "a"))} }};
    }};""")
IMX6 = board(f"""
    ipu {{ compatible = "fsl,imx6q-ipu"; {CELLS}
           {port(2, end("a", "b", name="endpoint@0") + end("c", "d", name="endpoint@1"))} }};
    tx: ldb {{
        compatible = "fsl,imx6q-ldb", "fsl,imx53-ldb"; {OFF} {CELLS}
        lvds-channel@0 {{ reg = <0>; {OFF} {CELLS} {port(0, end("b", "a"))} }};
        lvds-channel@1 {{ reg = <1>; {OFF} {CELLS} {port(0, end("d", "c"))} }};
    }};""")
RK3288 = board(f"""
    display-subsystem {{ compatible = "rockchip,display-subsystem"; {OFF} }};
    mmu: iommu {{ #iommu-cells = <0>; {OFF} }};
    vopb {{ compatible = "rockchip,rk3288-vop"; iommus = <&mmu>; {OFF}
            port {{ {end("a", "b")} }}; }};
    vopl {{ compatible = "rockchip,rk3288-vop"; {OFF} port {{ {end("c", "d")} }}; }};
    tx: lvds {{
        compatible = "rockchip,rk3288-lvds"; {OFF}
        ports {{ {CELLS} {port(1)}
                 {port(0, end("b", "a", name="endpoint@0") + end("d", "c", name="endpoint@1"))} }};
    }};""")
RK3588 = board(f"""
    cru: clock {{ #clock-cells = <1>; }};
    phy: phy {{ #phy-cells = <0>; {OFF} }};
    hdmi: hdmi {{ compatible = "test,hdmi"; phys = <&phy>; {OFF} port {{ {end("a", "b")} }}; }};
    vop {{
        compatible = "rockchip,rk3588-vop"; clocks = <&cru 609>; clock-names = "dclk_vp0"; {OFF}
        ports {{ {CELLS} {port(0)} {port(1)}
                 {port(2, CELLS + end("b", "a", "reg = <2>;", "endpoint@2"))} }};
    }};
    edp@1 {{ compatible = "rockchip,rk3588-edp"; {OFF} }};
    tx: edp@2 {{
        compatible = "rockchip,rk3588-edp"; phys = <&phy>; {OFF}
        ports {{ {CELLS} {port(0)} {port(1)} }};
    }};""")
TCON = board(f"""
    display-engine {{ compatible = "allwinner,sun7i-a20-display-engine"; {OFF} }};
    backend {{ compatible = "allwinner,sun7i-a20-display-backend";
               port {{ {end("a", "b")} }}; }};
    pio: pinctrl {{
        compatible = "allwinner,sun7i-a20-pinctrl"; gpio-controller; #gpio-cells = <3>;
        lvds: lvds-pins {{ pins = "PD0", "PD1"; function = "lvds0"; }};
    }};
    tx: tcon {{
        compatible = "allwinner,sun7i-a20-tcon0", "allwinner,sun7i-a20-tcon";
        ports {{ {CELLS} {port(0, end("b", "a"))}
                 {port(1, CELLS + "endpoint@1 { reg = <1>; };")} }};
    }};""")
SN65DSI84 = board(f"""
    lcdif {{ compatible = "fsl,imx8mm-lcdif"; {OFF} port {{ {end("a", "b")} }}; }};
    dsi {{ compatible = "fsl,imx8mm-mipi-dsim"; {OFF}
           ports {{ {CELLS} {port(0, end("b", "a"))} {port(1, "endpoint { };")} }}; }};
    i2c {{ {OFF} tx: bridge {{ compatible = "ti,sn65dsi84"; enable-gpios = <&gpio 7 0>; {OFF} }};
    }};""")
PINS = "VDD=gpio:0@3.3V,VLED=v12,LED_EN=gpio:1,PWM=pwm:0"


def peer(root, path):
    """Return the path of the port that this endpoint is linked to, in both directions."""
    other = root.find(path).follow("remote-endpoint")
    assert other.follow("remote-endpoint") is root.find(path), f"{path} has no link back"
    return other.parent.path


class StockCase(BoardCase):
    def run_on(self, text, *argv, symbols=True):
        """Compile a board, and run check-board on it."""
        flags = ["-@"] if symbols else []
        self.base = self.save(self.compiled(text, *flags), "board.dtb")
        return Result(self.base, *argv)

    def applied(self, overlay):
        """Apply an overlay to the last board with fdtoverlay, independently of check-board."""
        whole = self.directory / "whole.dtb"
        subprocess.run(["fdtoverlay", "-i", self.base, "-o", whole, overlay], check=True)
        return fdt.parse(whole.read_bytes())

    def place(self, text, panel, *argv, on="tx", pins=PINS):
        """Add a panel with --on, and return the tree with the generated overlay applied."""
        overlay = self.directory / "panel.dtbo"
        self.said = self.run_on(text, "--panel", panel, "--on", on, "--pins", pins, *argv,
                                "-o", overlay)
        self.assertEqual(self.said.err, "")
        return self.applied(overlay)

    def assert_refused(self, result, text):
        self.assertEqual((result.status, result.out), (2, ""))
        self.assertIn(text, " ".join(result.err.split()))
