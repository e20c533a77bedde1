# SPDX-License-Identifier: GPL-2.0-only
"""What the simulated board does not show of check-display: late interrupts, and other paths"""

import random
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from auo_panel.common import datasheets
from auo_panel.board.tree import fdt
from auo_panel.display import machine, video_path
from auo_panel.display.drm import Mode, Vblank
from auo_panel.display.findings import Verdict
from auo_panel.display.power import judge_status
from auo_panel.display.video import Rate, frame_rate, judge_mode, judge_rate
from auo_panel.common.kernel_drivers import Driver, Kernel, Presence

XGA = Mode(65000, 1024, 768, 1344, 806)
WXGA = Mode(68900, 1280, 800, 1408, 816)
FHD = Mode(141500, 1920, 1080, 2108, 1118)
UHD = Mode(533300, 3840, 2160, 4000, 2222)

BEHIND_A_STRANGER = """/dts-v1/;
/ { soc {
    compatible = "simple-bus";
    lcdif { compatible = "fsl,imx8mm-lcdif"; status = "disabled";
            port { a: endpoint { remote-endpoint = <&b>; }; }; };
    phy: phy { compatible = "test,phy"; #phy-cells = <0>; };
    dsi { compatible = "fsl,imx8mm-mipi-dsim"; phys = <&phy>;
          port@0 { b: endpoint { remote-endpoint = <&a>; }; };
          port@1 { c: endpoint { remote-endpoint = <&d>; }; }; };
    i2c { compatible = "test,i2c"; bridge {
        compatible = "test,stranger";
        port@0 { d: endpoint { remote-endpoint = <&c>; }; };
        port@2 { e: endpoint { remote-endpoint = <&f>; }; }; }; };
    sound { compatible = "test,sound"; };
}; panel { port { f: endpoint { remote-endpoint = <&e>; }; }; }; };"""


def vblanks(hz, frames=range(60), late_us=lambda: 0, counted=1):
    return [Vblank(frame * counted, round(5e12 + frame * 1e9 / hz + late_us() * 1000))
            for frame in frames]


def wrong(findings):
    return [finding.topic for finding in findings if finding.verdict is Verdict.WRONG]


class FrameRate(unittest.TestCase):
    def test_late_interrupts_stay_within_the_stated_error(self):
        for seed in range(50):
            dice = random.Random(seed)
            rate = frame_rate(vblanks(60, late_us=lambda: dice.expovariate(1 / 200)))
            self.assertLess(abs(rate.hz / 60 - 1), rate.error)
            self.assertLess(rate.error, 0.001)

    def test_a_busy_board_misses_most_frames(self):
        frames = [0, 2, 4, 5, 8, 10, 12, 14, 20, 22]
        self.assertAlmostEqual(frame_rate(vblanks(60, frames)).hz, 60, 4)

    def test_a_count_that_follows_the_modes_clock(self):
        self.assertAlmostEqual(frame_rate(vblanks(33.4, counted=2)).hz, 33.4, 4)

    def test_too_few_or_without_times(self):
        for seen in [], vblanks(60, range(3)), [Vblank(frame, 0) for frame in range(60)]:
            self.assertIsNone(frame_rate(seen))


class Limits(unittest.TestCase):
    def test_clocks(self):
        for panel, mode, mhz, topics in (
            ("b150xg02", XGA, 74.25, ["frame rate", "pixel clock"]),
            ("b150xg02", XGA, 67, ["frame rate"]), ("b150xg02", XGA, 65, []),
            ("b154ew01", WXGA, 80.005, []), ("b154ew01", WXGA, 80.02, ["pixel clock"]),
            ("b154ew01", WXGA, 57, ["frame rate"]),
            ("b173hw02", FHD, 170, []), ("b173hw02", FHD, 171, ["pixel clock"]),
            ("b156zan03", UHD, 533.25, []), ("b156zan03", UHD, 528, ["pixel clock"]),
        ):
            with self.subTest(panel, mhz=mhz):
                rate = Rate(mhz * 1e6 / mode.htotal / mode.vtotal, 100e-6)
                self.assertEqual(wrong(judge_rate(datasheets.find(panel), mode, rate)), topics)

    def test_modes(self):
        for panel, mode, words in (
            ("b154ew01", XGA, "has 1280x800"),
            ("b173hw02", FHD._replace(htotal=1978), "must be 1980 or more"),
            ("b154ew01", WXGA._replace(vtotal=833), "must be 803 to 832"),
            ("b156zan03", UHD._replace(vtotal=2250), "must be 2222 or 2776"),
        ):
            with self.subTest(words):
                finding = judge_mode(datasheets.find(panel), mode)
                self.assertIs(finding.verdict, Verdict.WRONG)
                self.assertIn(words, finding.text)

    def test_a_rail_that_is_always_on_needs_a_switch(self):
        sheet = datasheets.find("b154ew01")
        self.assertEqual(wrong(judge_status(sheet, "VDD: on (always)\nENABLE: on\n")), [])
        self.assertEqual(wrong(judge_status(sheet, "VDD: on (always)\nENABLE: not wired\n")),
                         ["sequence"])


class VideoPath(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.tree = Path(directory.name)
        blob = subprocess.check_output(["dtc", "-q", "-"], input=BEHIND_A_STRANGER.encode())
        for node in fdt.parse(blob).walk():
            (self.tree / node.path[1:]).mkdir(exist_ok=True)
            for name, value in node.properties.items():
                (self.tree / node.path[1:] / name).write_bytes(value)

    def test_each_device_up_to_the_controller(self):
        devices = {f"/soc{name}": [Path(name)] for name in ("", "/phy", "/dsi", "/i2c", "/sound")}
        panel = machine.Panel(datasheets.find("b154ew01"), self.tree / "panel")
        with mock.patch.multiple(
            machine, TREE=self.tree, devices_by_node=lambda: devices,
            driver_of=lambda device: "dsim" if device.name == "dsi" else None,
            why_deferred=lambda device: "no clock" if device.name == "phy" else None,
        ), mock.patch.object(Kernel, "driver_for", return_value=Driver(Presence.NOT_LOADED, "m")):
            self.assertCountEqual([finding.text for finding in video_path.judge(panel)], [
                "/soc/i2c/bridge (test,stranger) has not become a device",
                "/soc/i2c (test,i2c) has no driver: its module, m, is not loaded",
                "/soc/phy (test,phy) has no driver yet: its probe is deferred (no clock)",
                "/soc/lcdif is disabled"])
