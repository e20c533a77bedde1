# SPDX-License-Identifier: GPL-2.0-only
"""The pixel clock in check-board's answer, and --clock. scripts/tests/boards asks the driver."""

from auo_panel.board.judge import clock
from auo_panel.datasheets import DATASHEETS

from .stock_boards import IMX8MP, NXP, StockCase
from .test_board_fixture import BOARD, EDP, ONE_PORT, Result

TIMING = """&panel { panel-timing { clock-frequency = <148500000>; hactive = <1920>;
    hfront-porch = <88>; hsync-len = <44>; hback-porch = <148>; vactive = <1080>;
    vfront-porch = <4>; vsync-len = <5>; vback-porch = <36>; }; };"""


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
        for text, panel, words in ((IMX8MP, "b173hw02", "makes 148.5 MHz (--clock 148.5)"),
                                   (IMX8MP, "b154ew01", "makes 74.25 MHz (--clock 74.25)"),
                                   (IMX8MP, "b150xg02", "makes no clock in that range"),
                                   (NXP, "b173hw02", "forces 148.5 MHz")):
            self.place(text, panel)
            self.assertIn(words, self.words)

    def test_no_allowed_timing_is_nearer_to_60_hz(self):
        for sheet in DATASHEETS:
            step = 1 + (sheet.link == "dual-lvds")
            widths = range(step * sheet.htotal.least, step * (sheet.htotal.most or 1400) + 1, step)
            heights = sheet.vtotal if sheet.fixed_vtotals else range(sheet.vtotal.least,
                                                                     sheet.vtotal.most + 1)
            areas = {width * height for width in widths for height in heights}
            least, most = clock.usable_khz(sheet)
            if least > step * sheet.khz.least:
                self.assertLess((least - 1) * 1000 / min(areas), sheet.hz.least)
            for khz in (least, (least + most) // 2, most):
                mode = clock.timing_at(sheet, khz)
                area = sum(mode.across) * sum(mode.down)
                self.assertTrue(sum(mode.across) in widths and sum(mode.down) in heights)
                self.assertTrue(sheet.hz.allows(khz * 1000 / area))
                self.assertFalse(any(value % step or value < 1 for value in mode.across))
                self.assertLess(abs(khz * 1000 / area - 60),
                                0.01 + min(abs(khz * 1000 / other - 60) for other in areas))

    def test_the_timing_reaches_the_result(self):
        for change in ("", TIMING):
            for text in ("140", "140.0 MHz", "140,0"):
                self.run_on(BOARD + change, "--clock", text, "-o", self.folder / "clock.dtbo")
                timing = self.applied(self.folder / "clock.dtbo").find("/panel/panel-timing")
                self.assertEqual(timing.number("clock-frequency"), 140_000_000)
            self.assertNotIn("ignores panel-timing", Result(self.folder / "whole.dtb").out)
        timing = self.place(IMX8MP, "b154ew01", "--clock", "74.25").find("/panel/panel-timing")
        self.assertEqual(timing.number("clock-frequency"), 74_250_000)
        self.assertIn("60.00 Hz", self.check("", "--clock", "148.5").out)

    def test_a_clock_without_a_timing(self):
        for change, text, words in (
                ("", "100", "--clock is 100 MHz, allowed 107.712 to 170 MHz"),
                ("", "74.25", "Count both channels together"), ("", "170.001", "no timing keeps"),
                (EDP, "396", "allowed 530.634 to 535.966 MHz"),
                *(("", text, "allowed a number of MHz") for text in ("nan", "-1", "1e9", ""))):
            self.assert_refused(self.check(change, f"--clock={text}", "-o", self.folder / "x.dtb"),
                                words)
        self.assertFalse((self.folder / "x.dtb").exists())
