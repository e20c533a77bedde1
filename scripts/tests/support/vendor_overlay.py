# SPDX-License-Identifier: GPL-2.0-only
"""A board with an unknown SoC and no panel, and its vendor's overlay for an LVDS panel."""

from tests.support.stock_boards import CELLS, OFF, board, end, port

STOCK = board(f"""
    clk: clock {{ #clock-cells = <1>; }};
    pinctrl {{ light_pins: light {{ }}; }};
    crtc: crtc {{ compatible = "acme,crtc"; {OFF} }};
    tx: serialiser {{ compatible = "acme,soc-lvds"; {OFF} }};""")
VENDOR = f"""/dts-v1/; /plugin/;
&{{/}} {{
    lcd_rail: regulator-lcd {{
        compatible = "regulator-fixed"; gpio = <&gpio 0 0>; enable-active-high;
        regulator-min-microvolt = <5000000>; regulator-max-microvolt = <5000000>;
    }};
    bl: backlight {{
        compatible = "pwm-backlight"; pwms = <&pwm 0 20000 0>; power-supply = <&v12>;
        enable-gpios = <&gpio 1 0>; pinctrl-names = "default"; pinctrl-0 = <&light_pins>;
    }};
    display {{
        compatible = "acme,glass"; power-supply = <&lcd_rail>; backlight = <&bl>;
        panel-timing {{ clock-frequency = <30000000>; pixelclk-active = <0>; }};
        ports {{ {CELLS} {port(0, "dual-lvds-even-pixels;" + end("in0", "out1"))}
                 {port(1, "dual-lvds-odd-pixels;" + end("in1", "out0"))} }};
    }};
}};
&gpio {{ steer {{ gpio-hog; gpios = <10 0>; output-high; }}; }};
&pwm {{ status = "okay"; }};
&crtc {{ status = "okay"; port {{ {end("a", "b")} }}; }};
&tx {{
    status = "okay"; assigned-clocks = <&clk 1>; assigned-clock-rates = <480000000>;
    ports {{ {CELLS} {port(0, end("b", "a"))} {port(1, end("out0", "in1"))}
             {port(2, end("out1", "in0"))} }};
}};"""
