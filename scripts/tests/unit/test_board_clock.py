# SPDX-License-Identifier: GPL-2.0-only
"""check-board's pixel clock checks, and --clock. The surveys run its timings on the driver."""

import re
import subprocess

from auo_panel.board.checks import clock
from auo_panel.common.datasheets import DATASHEETS

from tests.support.boards import BOARD, CONTROLLER, EDP, ONE_PORT, SINGLE, SN65, Result, transmitter
from tests.support.stock_boards import (CELLS, IMX6, IMX8MP, IMX93, NXP, RK3588, SN65DSI84,
                                        StockCase, end, port)

TIMING = """&panel { panel-timing { clock-frequency = <148500000>; hactive = <1920>;
    hfront-porch = <88>; hsync-len = <44>; hback-porch = <148>; vactive = <1080>;
    vfront-porch = <4>; vsync-len = <5>; vback-porch = <36>; }; };"""
DDC = "&panel { ddc-i2c-bus = <&i2c>; };"

RATES = "assigned-clock-rates"
BLOCK, LDB = "/blk-ctrl", "/blk-ctrl/bridge"
BURST = "samsung,burst-clock-frequency"

# Clock numbers in the SoCs' bindings
VIDEO_PLL = {"imx8mp": 20, "imx93": 10}
LDB_DI0_SEL, LDB_DI1_SEL, IPU1_DI1_PRE_SEL, PLL3, PLL5 = 33, 34, 36, 172, 195


def pll(soc, hz):
    """Set the video PLL of a stock board."""
    return (f"&tx {{ assigned-clocks = <&clk 99>, <&clk {VIDEO_PLL[soc]}>; "
            f"{RATES} = <0>, <{hz}>; }};")


def b154ew01_on(soc, hz):
    """Turn the test board into one with B154EW01, whose own mode needs 68.9 MHz."""
    return SINGLE + CONTROLLER + f"""
        / {{ ccm: ccm {{ compatible = "fsl,{soc}-ccm"; #clock-cells = <1>; }}; }};
        &tx {{ compatible = "fsl,{soc}-ldb"; assigned-clocks = <&ccm {VIDEO_PLL[soc]}>;
               {RATES} = <{hz}>; }};"""


def imx6(parents, more=""):
    """An i.MX6 whose clock controller assigns these parents, by the clock's number."""
    clocks, sources = (", ".join(f"<&ccm {number}>" for number in numbers)
                       for numbers in (parents, parents.values()))
    return IMX6 + f"""/ {{ ccm: ccm {{ #clock-cells = <1>; assigned-clocks = {clocks};
        assigned-clock-parents = {sources}; }}; }}; &tx {{ clocks = <&ccm 33>; }};""" + more


IMX6_HDMI = f"""/ {{ hdmi: hdmi {{ compatible = "fsl,imx6q-hdmi"; port {{ {end("h", "i")} }}; }};
    ipu {{ {CELLS} {port(3, end("i", "h"))} }}; }};"""
IMX6_SECOND_CHANNEL = '&{/ldb/lvds-channel@1} { status = "okay"; }; &tx { status = "okay"; };'
IMX8MP_DSI = '/ { dsi: for-dsi { compatible = "fsl,imx8mp-lcdif"; clocks = <&clk 273>; }; };'
IMX8MP_HDMI = """/ { hdmi_phy: phy { #clock-cells = <0>; };
    for-hdmi { compatible = "fsl,imx8mp-lcdif"; clocks = <&hdmi_phy>; }; };"""

# Each row: the board, the panel and more arguments; the clock of the generated timing in kHz, or
# None if there is none; and a property that sets a clock.
# An LDB sends 7 bits per clock. Four DSI lanes send 6 bits per pixel each.
CHOICES = (
    (IMX8MP, "b173hw02", (), 148_500, (BLOCK, RATES, [1_039_500_000])),
    (IMX8MP, "b154ew01", (), 74_250, (BLOCK, RATES, [1_039_500_000])),
    (IMX8MP, "b150xg02", (), None, (BLOCK, RATES, [7 * 65_000_000])),
    (IMX8MP, "b173hw02", ("--clock", "140"), 140_000, (BLOCK, RATES, [7 * 140_000_000])),
    # The PLL's driver misses 7 x 68.83 MHz by 1 Hz.
    (IMX8MP, "b154ew01", ("--clock", "68.83"), 68_829, (BLOCK, RATES, [7 * 68_829_000])),
    (IMX8MP + pll("imx8mp", 7 * 68_830_000), "b154ew01", (), 74_250,
     (LDB, RATES, [0, 519_750_000])),
    (IMX8MP + pll("imx8mp", 465_500_000), "b154ew01", (), 66_500, (LDB, RATES, [0, 465_500_000])),
    (IMX8MP + pll("imx8mp", 465_500_000), "b173hw02", (), 148_500,
     (LDB, RATES, [0, 1_039_500_000])),
    (IMX93, "b154ew01", (), 69_143, (LDB, RATES, [484_000_000])),
    (IMX93, "b154ew01", ("--clock", "71.14"), 71_143, (LDB, RATES, [498_000_000])),
    (IMX93 + pll("imx93", 477_400_000), "b154ew01", (), 68_200, (LDB, RATES, [0, 477_400_000])),
    (IMX93 + pll("imx93", 477_400_000), "b150xg02", (), 63_619, (LDB, RATES, [0, 445_333_333])),
    (IMX93 + pll("imx93", 482_300_000), "b154ew01", (), 69_143, (LDB, RATES, [0, 484_000_000])),
    (NXP, "b173hw02", (), 148_500, ("/ldb", RATES, [])),
    (SN65DSI84 + f"&{{/dsi}} {{ {BURST} = <600000000>; }};", "b154ew01", (), None,
     ("/dsi", BURST, [6 * 68_900_000])),
)


def clock_findings(result):
    return [(finding.id, finding.status.value)
            for finding in result.select(requirement="pixel-clock")]


class ClockChecks(StockCase):
    def test_output_shows_the_panels_range_and_the_trees_clock(self):
        for change, argv, figure in (
                ("", (), "107.712 to 170 MHz"),
                (EDP, (), "530.634 to 535.966 MHz"),
                (TIMING, (), "148.5 MHz"),
                (TIMING + ONE_PORT, ("--panel", "b150xg02"), "148.5 MHz"),
                ("/ { clk: clock { #clock-cells = <0>; }; }; &tx { assigned-clocks = <&clk>; "
                 "assigned-clock-rates = <519750000>; };", (), "519.75 MHz")):
            self.assertIn(figure, self.check(change, *argv).text)

    def test_unknown_clock_source_is_unverified(self):
        self.assertEqual(clock_findings(self.check()), [("clock-unknown", "unknown")])

    def test_other_display_that_can_retune_the_pll_is_unverified(self):
        on_pll5 = {LDB_DI0_SEL: PLL5}
        for tree, others in (
                (IMX8MP + IMX8MP_DSI + IMX8MP_HDMI, ["/for-dsi"]),
                (IMX8MP + IMX8MP_DSI + '&dsi { status = "disabled"; };', []),
                (IMX8MP + IMX8MP_HDMI, []),
                (imx6(on_pll5), []),
                (imx6(on_pll5, IMX6_HDMI), ["/hdmi"]),
                (imx6(on_pll5, IMX6_HDMI + '&hdmi { status = "disabled"; };'), []),
                (imx6({**on_pll5, IPU1_DI1_PRE_SEL: PLL3}, IMX6_HDMI), []),
                (imx6({LDB_DI0_SEL: PLL3}, IMX6_HDMI), []),
                (imx6(on_pll5, IMX6_SECOND_CHANNEL), ["/ldb/lvds-channel@1"]),
                (imx6({**on_pll5, LDB_DI1_SEL: PLL3}, IMX6_SECOND_CHANNEL), [])):
            with self.subTest(tree[-200:]):
                self.place(tree, "b154ew01")
                self.assertEqual([(finding.id, finding.status.value, finding.subject)
                                  for finding in self.said.select(requirement="pixel-clock")],
                                 [("clock-pll-shared", "unknown", other) for other in others])

    def test_edid_makes_a_fixed_clock_unverified(self):
        board = b154ew01_on("imx8mp", 7 * 68_900_000)
        self.assertEqual(clock_findings(self.check(board)), [])
        self.assertEqual(clock_findings(self.check(board + DDC)), [("clock-from-edid", "unknown")])
        # This transmitter tunes its PLL to any mode that the EDID may have.
        self.assertEqual(clock_findings(self.check(EDP + DDC)), [])

    def test_generated_timing_overrides_the_edid(self):
        overlay = self.directory / "fix.dtbo"
        self.run_on(BOARD + b154ew01_on("imx8mp", 7 * 68_900_000) + DDC, "-o", overlay)
        timing = self.applied(overlay).find("/panel/panel-timing")
        self.assertEqual(timing.number("clock-frequency"), 68_900_000)
        self.assertEqual(clock_findings(Result(self.directory / "whole.dtb")), [])

    def test_inexact_pll_rate_is_unverified(self):
        # 148 MHz is inexact only if the PLL was at 1039.5 MHz before, as it is in the stock tree.
        for khz, expected in ((140_000, []), (148_500, []),
                              (137_660, [("clock-pll-inexact", "unknown")]),
                              (148_000, [("clock-pll-inexact", "unknown")])):
            board = CONTROLLER + TIMING.replace("148500", str(khz)) + f"""
                / {{ ccm: ccm {{ compatible = "fsl,imx8mp-ccm"; #clock-cells = <1>; }}; }};
                &tx {{ assigned-clocks = <&ccm 20>; {RATES} = <{7000 * khz}>; }};"""
            self.assertEqual(clock_findings(self.check(board)), expected, khz)

    def test_imx93_divider_rounds_to_the_nearest_rate(self):
        # For 68.9 MHz the divider is 7.02, 6.93 and 8.13. It must be 7 times the LDB's divider.
        for hz, expected in ((484_000_000, []), (477_400_000, []),
                             (560_000_000, [("clock-unreachable", "failed")])):
            self.assertEqual(clock_findings(self.check(b154ew01_on("imx93", hz))), expected, hz)


class GeneratedClocks(StockCase):
    def test_chosen_clock_is_one_that_the_board_generates(self):
        for text, panel, argv, khz, (path, name, rates) in CHOICES:
            with self.subTest(panel=panel, khz=khz, rates=rates):
                root = self.place(text, panel, *argv)
                timing = root.find("/panel/panel-timing")
                self.assertEqual(timing and timing.number("clock-frequency"), khz and 1000 * khz)
                self.assertEqual(root.find(path).cells(name), rates)
                self.assertEqual(self.said.ids("failed", category="image"), set())
                self.assertNotIn("clock-pll-inexact", self.said.ids())

    def test_changing_a_shared_pll_reports_the_other_display(self):
        self.place(IMX8MP + IMX8MP_DSI + IMX8MP_HDMI, "b150xg02")
        self.assertEqual(self.said.find("pll-set-for-others").subject, "/for-dsi")
        self.place(IMX8MP + IMX8MP_DSI, "b154ew01")
        self.assertFalse({"pll-set", "pll-set-for-others"} & self.said.ids())
        self.place(IMX8MP, "b150xg02")
        self.assertEqual({"pll-set", "pll-set-for-others"} & self.said.ids(), {"pll-set"})
        self.place(RK3588 + """&hdmi { status = "okay"; /delete-property/ phys; };
            &{/vop} { assigned-clocks = <&cru 608>; assigned-clock-parents = <&cru 3>; };""",
                   "b156zan03")
        self.assertEqual(self.said.find("pll-set-for-others").subject, "/hdmi")
        self.assertEqual(clock_findings(self.said), [])  # the RK3588's dividers never retune it

    def test_replacing_a_panel_sets_the_pll_too(self):
        self.place(RK3588, "b156zan03")
        source = subprocess.check_output(["dtc", "-q", "-O", "dts", self.directory / "whole.dtb"],
                                         text=True).replace("auo,b156zan03", "edp-panel")
        source = re.sub("assigned-clock.*;", "", source)
        result = self.run_on(source, "--panel", "b156zan03", "-o", self.directory / "fix.dtbo")
        result.find("clock-unreachable", source_hz=1_188_000_000, clock_khz=534_000,
                    actual_khz=396_000)
        self.assertEqual(result.status, 1)
        edp = self.applied(self.directory / "fix.dtbo").find("/edp@2")
        cru = edp.root.find("/clock").phandle
        self.assertEqual(edp.cells("assigned-clocks"), [cru, 3, cru, 608])
        self.assertEqual(edp.cells("assigned-clock-parents"), [0, cru, 3])
        self.assertEqual(edp.cells(RATES), [2_136_000_000, 0])

    def test_timing_is_the_valid_one_nearest_to_60_hz(self):
        for sheet in DATASHEETS:
            step = 2 if sheet.link == "dual-lvds" else 1
            widths = range(step * sheet.htotal.minimum, step * (sheet.htotal.maximum or 1400) + 1,
                           step)
            heights = sheet.vtotal if sheet.fixed_vtotals else range(sheet.vtotal.minimum,
                                                                     sheet.vtotal.maximum + 1)
            areas = {width * height for width in widths for height in heights}
            minimum, maximum = clock.usable_khz(sheet)
            if minimum > step * sheet.khz.minimum:
                self.assertLess((minimum - 1) * 1000 / min(areas), sheet.hz.minimum)
            for khz in (minimum, (minimum + maximum) // 2, maximum):
                mode = clock.timing_at(sheet, khz)
                area = sum(mode.horizontal) * sum(mode.vertical)
                self.assertTrue(sum(mode.horizontal) in widths and sum(mode.vertical) in heights)
                self.assertTrue(sheet.hz.allows(khz * 1000 / area))
                self.assertFalse(any(value % step or value < 1 for value in mode.horizontal))
                self.assertLess(abs(khz * 1000 / area - 60),
                                0.01 + min(abs(khz * 1000 / other - 60) for other in areas))

    def test_clock_option_writes_a_timing(self):
        for change in ("", TIMING):
            for text in ("140", "140.0 MHz", "140,0"):
                self.run_on(BOARD + change, "--clock", text, "-o", self.directory / "clock.dtbo")
                timing = self.applied(self.directory / "clock.dtbo").find("/panel/panel-timing")
                self.assertEqual(timing.number("clock-frequency"), 140_000_000)
            self.assertNotIn("panel-timing-ignored", Result(self.directory / "whole.dtb").ids())
        timing = self.place(IMX8MP, "b154ew01", "--clock", "74.25").find("/panel/panel-timing")
        self.assertEqual(timing.number("clock-frequency"), 74_250_000)
        self.assertIn("60.00 Hz", self.check("", "--clock", "148.5").text)

    def test_invalid_clock_option_is_refused(self):
        output = self.directory / "x.dtb"
        for change, text, error, figure in (
                ("", "100", "clock-out-of-range", "107.712 to 170 MHz"),
                (transmitter("acme,serdes"), "170.001", "clock-out-of-range", "to 170 MHz"),
                ("", "165", "clock-out-of-range", "107.712 to 160 MHz"),
                (SN65, "155", "clock-out-of-range", "to 154 MHz"),
                (EDP, "396", "clock-out-of-range", "530.634 to 535.966 MHz"),
                ("", "9" * 20_000, "bad-clock", "20000"),
                *(("", text, "bad-clock", "--clock") for text in ("nan", "-1", "1e9", ""))):
            result = self.check(change, f"--clock={text}", "-o", output)
            self.assertEqual((result.status, result.error, result.out), (2, error, ""))
            self.assertIn(figure, result.err)
            self.assertLess(len(result.err), 400)
        self.assertFalse(output.exists())
