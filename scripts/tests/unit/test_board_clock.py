# SPDX-License-Identifier: GPL-2.0-only
"""The pixel clock in check-board's answer, and --clock. scripts/tests/surveys/boards asks the driver."""

import re
import subprocess

from auo_panel.board.checks import clock
from auo_panel.common.datasheets import DATASHEETS

from tests.support.stock_boards import IMX8MP, IMX93, NXP, RK3588, SN65DSI84, StockCase
from tests.support.boards import BOARD, EDP, ONE_PORT, SN65, Result, transmitter

TIMING = """&panel { panel-timing { clock-frequency = <148500000>; hactive = <1920>;
    hfront-porch = <88>; hsync-len = <44>; hback-porch = <148>; vactive = <1080>;
    vfront-porch = <4>; vsync-len = <5>; vback-porch = <36>; }; };"""

RATES = "assigned-clock-rates"
BLOCK, LDB = "/blk-ctrl", "/blk-ctrl/bridge"
BURST = "samsung,burst-clock-frequency"


def pll(number, hz):
    return f"&tx {{ assigned-clocks = <&clk 99>, <&clk {number}>; {RATES} = <0>, <{hz}>; }};"


# The board, the panel and more arguments; the timing's clock in kHz, or None for the panel's own;
# a property that sets a clock. An LDB sends 7 bits in a clock, and a DSI lane a quarter of 24.
CHOICES = (
    (IMX8MP, "b173hw02", (), 148_500, (BLOCK, RATES, [1_039_500_000])),
    (IMX8MP, "b154ew01", (), 74_250, (BLOCK, RATES, [1_039_500_000])),
    (IMX8MP, "b150xg02", (), None, (BLOCK, RATES, [7 * 65_000_000])),
    (IMX8MP, "b173hw02", ("--clock", "140"), 140_000, (BLOCK, RATES, [7 * 140_000_000])),
    (IMX8MP + pll(20, 465_500_000), "b154ew01", (), 66_500, (LDB, RATES, [0, 465_500_000])),
    (IMX8MP + pll(20, 465_500_000), "b173hw02", (), 148_500, (LDB, RATES, [0, 1_039_500_000])),
    (IMX93, "b154ew01", (), 69_143, (LDB, RATES, [484_000_000])),
    (IMX93, "b154ew01", ("--clock", "71.14"), 71_143, (LDB, RATES, [498_000_000])),
    (IMX93 + pll(10, 477_400_000), "b154ew01", (), 68_200, (LDB, RATES, [0, 477_400_000])),
    (IMX93 + pll(10, 477_400_000), "b150xg02", (), 63_619, (LDB, RATES, [0, 445_333_333])),
    (IMX93 + pll(10, 482_300_000), "b154ew01", (), 69_143, (LDB, RATES, [0, 484_000_000])),
    (NXP, "b173hw02", (), 148_500, ("/ldb", RATES, [])),
    (SN65DSI84 + f"&{{/dsi}} {{ {BURST} = <600000000>; }};", "b154ew01", (), None,
     ("/dsi", BURST, [6 * 68_900_000])),
)


class Clock(StockCase):
    def test_every_answer_has_both_sides(self):
        for change, argv, words in (
                ("", (), "107.712 to 170 MHz over both channels"),
                ("", (), "shows nothing of the board's clock"),
                (EDP, (), "530.634 to 535.966 MHz"),
                (TIMING, (), "tree asks for 148.5 MHz"),
                (TIMING + ONE_PORT, ("--panel", "b150xg02"), "old panel ran at 148.5 MHz"),
                ("/ { clk: clock { #clock-cells = <0>; }; }; &tx { assigned-clocks = <&clk>; "
                 "assigned-clock-rates = <519750000>; };", (), "sets a clock to 519.75 MHz")):
            self.assertIn(words, " ".join(self.check(change, *argv).out.split()))

    def test_a_result_takes_a_clock_that_the_board_makes(self):
        for text, panel, argv, khz, (path, name, rates) in CHOICES:
            with self.subTest(panel=panel, khz=khz, rates=rates):
                root = self.place(text, panel, *argv)
                timing = root.find("/panel/panel-timing")
                self.assertEqual(timing and timing.number("clock-frequency"), khz and 1000 * khz)
                self.assertEqual(root.find(path).cells(name), rates)
                self.assertNotIn("LACKING", self.words)
                self.assertNotIn("also retunes", self.words)

    def test_another_display_on_the_pll_is_named(self):
        other = """/ { hdmi_phy: phy { #clock-cells = <0>; };
            for-dsi { compatible = "fsl,imx8mp-lcdif"; clocks = <&clk 273>; };
            for-hdmi { compatible = "fsl,imx8mp-lcdif"; clocks = <&hdmi_phy>; }; };"""
        self.place(IMX8MP + other, "b150xg02")
        self.assertIn("also retunes the display of /for-dsi, whose", self.words)
        self.place(IMX8MP + other, "b154ew01")
        self.assertNotIn("retunes", self.words)
        self.place(RK3588 + """&hdmi { status = "okay"; /delete-property/ phys; };
            &{/vop} { assigned-clocks = <&cru 608>; assigned-clock-parents = <&cru 3>; };""",
                   "b156zan03")
        self.assertIn("also retunes the display of /hdmi", self.words)

    def test_a_replaced_panel_gets_its_clock_too(self):
        self.place(RK3588, "b156zan03")
        theirs = subprocess.check_output(["dtc", "-q", "-O", "dts", self.directory / "whole.dtb"],
                                         text=True).replace("auo,b156zan03", "edp-panel")
        theirs = re.sub("assigned-clock.*;", "", theirs)
        said = self.run_on(theirs, "--panel", "b156zan03", "-o", self.directory / "fix.dtbo")
        self.assertIn("runs at 1188 MHz, which gives 396 MHz for 534 MHz", said.text)
        self.assertEqual(said.status, 1)
        edp = self.applied(self.directory / "fix.dtbo").find("/edp@2")
        cru = edp.root.find("/clock").phandle
        self.assertEqual([edp.cells(f"assigned-clock{end}") for end in ("s", "-parents", "-rates")],
                         [[cru, 3, cru, 608], [0, cru, 3], [2_136_000_000, 0]])

    def test_no_allowed_timing_is_nearer_to_60_hz(self):
        for sheet in DATASHEETS:
            step = 1 + (sheet.link == "dual-lvds")
            widths = range(step * sheet.htotal.minimum, step * (sheet.htotal.maximum or 1400) + 1, step)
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

    def test_the_timing_reaches_the_result(self):
        for change in ("", TIMING):
            for text in ("140", "140.0 MHz", "140,0"):
                self.run_on(BOARD + change, "--clock", text, "-o", self.directory / "clock.dtbo")
                timing = self.applied(self.directory / "clock.dtbo").find("/panel/panel-timing")
                self.assertEqual(timing.number("clock-frequency"), 140_000_000)
            self.assertNotIn("ignores panel-timing", Result(self.directory / "whole.dtb").out)
        timing = self.place(IMX8MP, "b154ew01", "--clock", "74.25").find("/panel/panel-timing")
        self.assertEqual(timing.number("clock-frequency"), 74_250_000)
        self.assertIn("60.00 Hz", self.check("", "--clock", "148.5").out)

    def test_a_clock_without_a_timing(self):
        for change, text, words in (
                ("", "100", "--clock is 100 MHz, allowed 107.712 to 170 MHz"),
                ("", "74.25", "Count both channels together"),
                (transmitter("acme,serdes"), "170.001", "no timing keeps"),
                ("", "165", "allowed 107.712 to 160 MHz: the driver of /i2c/bridge stops at 160"),
                (SN65, "155", "stops at 154 MHz"),
                (EDP, "396", "allowed 530.634 to 535.966 MHz"),
                *(("", text, "allowed a number of MHz") for text in ("nan", "-1", "1e9", ""))):
            self.assert_refused(self.check(change, f"--clock={text}", "-o", self.directory / "x.dtb"),
                                words)
        self.assertFalse((self.directory / "x.dtb").exists())
