# SPDX-License-Identifier: GPL-2.0-only
"""Tests check-display with cases that the simulated board lacks, on a made-up sysfs and debugfs."""

import io
import json
import os
import random
import select
import signal
import subprocess
import tempfile
import time
import unittest
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest import mock

from auo_panel.board.tree import fdt
from auo_panel.common import datasheets
from auo_panel.common.findings import Status
from auo_panel.common.kernel_drivers import Driver, Kernel, Presence
from auo_panel.display import command, deadline, drm, system
from auo_panel.display.drm import Mode, Vblank
from auo_panel.display.power import check_sequence
from auo_panel.display.video import Rate, check_mode, check_rate, frame_rate

MANUAL = Path(__file__).parents[3] / "Documentation/reference/check-display.md"

XGA = Mode(65000, 1024, 768, 1344, 806)
WXGA = Mode(68900, 1280, 800, 1408, 816)
FHD = Mode(141500, 1920, 1080, 2108, 1118)
UHD = Mode(533300, 3840, 2160, 4000, 2222)

UNKNOWN_BRIDGE = """/dts-v1/;
/ { soc {
    compatible = "simple-bus";
    lcdif { compatible = "fsl,imx8mm-lcdif"; status = "disabled";
            port { a: endpoint { remote-endpoint = <&b>; }; }; };
    phy: phy { compatible = "test,phy"; #phy-cells = <0>; };
    dsi { compatible = "fsl,imx8mm-mipi-dsim"; phys = <&phy>;
          port@0 { b: endpoint { remote-endpoint = <&a>; }; };
          port@1 { c: endpoint { remote-endpoint = <&d>; }; }; };
    i2c { compatible = "test,i2c"; bridge {
        compatible = "test,bridge";
        port@0 { d: endpoint { remote-endpoint = <&c>; }; };
        port@2 { e: endpoint { remote-endpoint = <&f>; }; }; }; };
    sound { compatible = "test,sound"; };
}; panel { compatible = "auo,b154ew01"; port { f: endpoint { remote-endpoint = <&e>; }; }; }; };"""

IMX6 = """/dts-v1/;
/ {
    subsystem: display-subsystem { compatible = "fsl,imx-display-subsystem"; ports = <&di0>; };
    ipu: ipu { compatible = "fsl,imx6q-ipu";
        port@0 { csi: endpoint { remote-endpoint = <&camera>; }; };
        di0: port@2 { a: endpoint@0 { remote-endpoint = <&b>; };
                      c: endpoint@1 { remote-endpoint = <&d>; };
                      g: endpoint@2 { remote-endpoint = <&h>; }; }; };
    camera { compatible = "test,camera"; port { camera: endpoint { remote-endpoint = <&csi>; }; };};
    hdmi { compatible = "fsl,imx6q-hdmi"; port@0 { d: endpoint { remote-endpoint = <&c>; }; }; };
    mipi { compatible = "test,dsi"; status = "disabled";
           port@0 { h: endpoint { remote-endpoint = <&g>; }; }; };
    ldb { compatible = "fsl,imx6q-ldb"; lvds-channel@0 {
        port@0 { b: endpoint { remote-endpoint = <&a>; }; };
        port@4 { e: endpoint { remote-endpoint = <&f>; }; }; }; };
    backlight: backlight { compatible = "pwm-backlight"; status = "disabled"; phandle = <0x70>; };
    sound { compatible = "test,sound"; };
    panel { compatible = "auo,b154ew01"; port { f: endpoint { remote-endpoint = <&e>; }; }; };
};"""

ALLWINNER = """/dts-v1/;
/ {
    display-engine { compatible = "allwinner,sun7i-a20-display-engine";
                     allwinner,pipelines = <&backend>; };
    backend: backend { compatible = "allwinner,sun7i-a20-display-backend";
        port@1 { a: endpoint@0 { remote-endpoint = <&b>; };
                 c: endpoint@1 { remote-endpoint = <&d>; }; }; };
    tcon0 { compatible = "allwinner,sun7i-a20-tcon0";
        port@0 { b: endpoint { remote-endpoint = <&a>; }; };
        port@1 { e: endpoint { remote-endpoint = <&f>; }; }; };
    tcon1 { compatible = "allwinner,sun7i-a20-tcon1";
        port@0 { d: endpoint { remote-endpoint = <&c>; }; };
        port@1 { g: endpoint { remote-endpoint = <&h>; }; }; };
    hdmi { compatible = "allwinner,sun7i-a20-hdmi";
        port@0 { h: endpoint { remote-endpoint = <&g>; }; };
        port@1 { i: endpoint { remote-endpoint = <&j>; }; }; };
    socket { compatible = "hdmi-connector"; port { j: endpoint { remote-endpoint = <&i>; }; }; };
    panel { compatible = "auo,b154ew01"; port { f: endpoint { remote-endpoint = <&e>; }; }; };
};"""

STATUS_FILE = """model: B154EW01
VDD: on
ENABLE: not wired
last power-up:
  T2  VDD on to VIDEO on: limit 0 to 50 ms, measured 20.000 ms or less, margin 30.000 ms
"""
LOG_LINE = "panel-auo-notebook panel: any message"


def vblanks(hz, frames=range(60), late_us=lambda: 0, count_per_frame=1):
    return [Vblank(frame * count_per_frame, round(5e12 + frame * 1e9 / hz + late_us() * 1000))
            for frame in frames]


def failed_ids(findings):
    return [finding.id for finding in findings if finding.status is Status.FAILED]


class FrameRate(unittest.TestCase):
    def test_uncertainty_covers_late_interrupts(self):
        for seed in range(50):
            generator = random.Random(seed)
            rate = frame_rate(vblanks(60, late_us=lambda: generator.expovariate(1 / 200)))
            self.assertLess(abs(rate.hz / 60 - 1), rate.uncertainty)
            self.assertLess(rate.uncertainty, 0.001)

    def test_missed_frames_do_not_change_the_rate(self):
        frames = [0, 2, 4, 5, 8, 10, 12, 14, 20, 22]
        self.assertAlmostEqual(frame_rate(vblanks(60, frames)).hz, 60, 4)

    def test_sequence_numbers_calculated_from_a_wrong_clock_are_ignored(self):
        self.assertAlmostEqual(frame_rate(vblanks(33.4, count_per_frame=2)).hz, 33.4, 4)

    def test_no_rate_without_enough_timestamps(self):
        for events in [], vblanks(60, range(3)), [Vblank(frame, 0) for frame in range(60)]:
            self.assertIsNone(frame_rate(events))


class Limits(unittest.TestCase):
    def test_frame_rate_and_pixel_clock(self):
        for panel, mode, mhz, ids in (
            ("b150xg02", XGA, 74.25, ["frame-rate", "pixel-clock"]),
            ("b150xg02", XGA, 67, ["frame-rate"]), ("b150xg02", XGA, 65, []),
            ("b154ew01", WXGA, 80.005, []), ("b154ew01", WXGA, 80.02, ["pixel-clock"]),
            ("b154ew01", WXGA, 57, ["frame-rate"]),
            ("b173hw02", FHD, 170, []), ("b173hw02", FHD, 171, ["pixel-clock"]),
            ("b156zan03", UHD, 533.25, []), ("b156zan03", UHD, 528, ["pixel-clock"]),
        ):
            with self.subTest(panel, mhz=mhz):
                rate = Rate(mhz * 1e6 / mode.htotal / mode.vtotal, 100e-6)
                self.assertEqual(failed_ids(check_rate(datasheets.find(panel), mode, rate)), ids)

    def test_modes_outside_the_limits(self):
        for panel, mode, identifier, limit in (
            ("b154ew01", XGA, "mode-size", "1280x800"),
            ("b173hw02", FHD._replace(htotal=1978), "mode-htotal", "1980"),
            ("b154ew01", WXGA._replace(vtotal=833), "mode-vtotal", "832"),
            ("b156zan03", UHD._replace(vtotal=2250), "mode-vtotal", "2776"),
        ):
            with self.subTest(panel, limit=limit):
                finding = check_mode(datasheets.find(panel), mode)
                self.assertEqual(failed_ids([finding]), [identifier])
                self.assertIn(limit, finding.message)

    def test_status_file(self):
        for text, ids in (
            ("VDD: on (always)\nENABLE: on\n", []),
            ("VDD: on (always)\nENABLE: not wired\n", ["sequence-vdd-always-on"]),
            (STATUS_FILE, []),
            (STATUS_FILE.rstrip() + " BREACH\n", ["sequence-violation"]),
            (STATUS_FILE.rstrip() + " POSSIBLE BREACH\n", ["sequence-possible-violation"]),
        ):
            with self.subTest(text):
                self.assertEqual(failed_ids(check_sequence(datasheets.find("b154ew01"), text)), ids)


class Deadline(unittest.TestCase):
    def test_exception_reaches_the_caller(self):
        with self.assertRaises(FileNotFoundError):
            deadline.call("read", Path("/nonexistent").read_text)

    def test_killed_child_is_reported(self):
        with self.assertRaises(deadline.StepError) as caught:
            deadline.call("die", lambda: os.kill(os.getpid(), signal.SIGKILL))
        self.assertEqual(caught.exception.finding.id, "step-crashed")

    def test_result_larger_than_a_pipe_arrives_whole(self):
        self.assertEqual(deadline.call("count", lambda: "x" * 300_000), "x" * 300_000)

    def test_child_does_not_keep_our_output_open(self):
        def targets():
            return [os.readlink(f"/proc/self/fd/{stream}") for stream in (0, 1, 2)]

        self.assertEqual(deadline.call("look", targets), [os.devnull] * 3)


class FakeSystem(unittest.TestCase):
    """Runs the whole command on directories that are laid out like sysfs and debugfs."""

    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.top = Path(directory.name).resolve()
        self.start(mock.patch.multiple(
            system, TREE=self.top / "tree", BUSES=self.top / "bus", CLASSES=self.top / "class",
            DEBUGFS=self.top / "debug", KMSG=self.top / "kmsg"))
        self.start(mock.patch.object(Kernel, "driver_for",
                                     return_value=Driver(Presence.IN_KERNEL, "module")))
        self.write("kmsg", f"4,1,1,-;{LOG_LINE}\n")
        self.write(f"debug/{system.DRIVER}/panel/status", STATUS_FILE)

    def start(self, patch):
        patch.start()
        self.addCleanup(patch.stop)

    def write(self, name, text):
        (self.top / name).parent.mkdir(parents=True, exist_ok=True)
        (self.top / name).write_text(text)

    def link(self, name, target):
        (self.top / target).mkdir(parents=True, exist_ok=True)
        (self.top / name).parent.mkdir(parents=True, exist_ok=True)
        (self.top / name).symlink_to(self.top / target)

    def boot(self, source, bound, unbound):
        """Create the tree, and a device for each node path in bound and unbound."""
        blob = subprocess.check_output(["dtc", "-q", "-"], input=source.encode())
        for node in fdt.parse(blob).walk():
            directory = system.TREE / node.path[1:]
            directory.mkdir(exist_ok=True)
            for name, value in node.properties.items():
                (directory / name).write_bytes(value)

        drivers = {**dict.fromkeys(bound, "any"), **dict.fromkeys(unbound), "panel": system.DRIVER}
        for path, driver in drivers.items():
            device = f"bus/platform/devices/{Path(path).name}"
            self.link(f"{device}/of_node", f"tree/{path}")
            if driver:
                self.link(f"{device}/driver", f"bus/platform/drivers/{driver}")

    def add_aggregate(self, name, state, components, width=40):
        """The first column is 40 wide in Linux 6.1 and 6.12, and 50 in 7.3."""
        def table(title, rows):
            lines = [f"{left:{width}} {right:>20}\n" for left, right in [(title, "status"), *rows]]
            lines.insert(1, "-" * (width + 21) + "\n")
            return "".join(lines)

        rows = [(each, state) if each else ("(unknown)", "not registered") for each in components]
        self.write(f"debug/device_component/{name}", table("aggregate_device name", [(name, state)])
                   + "\n" + table("device name", rows))

    def run_command(self, *arguments):
        output = io.StringIO()
        with mock.patch("sys.argv", ["check-display", *arguments]), redirect_stdout(output), \
                redirect_stderr(io.StringIO()):
            status = command.main()
        return status, output.getvalue()

    def check(self, expected_status):
        status, output = self.run_command("--json")
        result = json.loads(output)
        self.assertEqual(status, expected_status, output)
        manual = MANUAL.read_text()
        for finding in result["findings"]:
            self.assertTrue(f"`{finding['id']}`" in manual, f"{finding['id']} is not documented")
        return result

    def faults(self):
        result = self.check(1)
        self.assertEqual(result["verdict"], "failed")
        return [(finding["id"], finding["subject"]) for finding in result["findings"]
                if finding["status"] == "failed"]


class NoConnector(FakeSystem):
    def boot_imx6(self, extra=""):
        self.boot(IMX6 + extra, ["display-subsystem", "ipu", "ldb"], ["hdmi", "camera", "sound"])

    def test_no_device_tree(self):
        self.assertEqual(self.check(2)["findings"][0]["id"], "no-device-tree")

    def test_no_panel(self):
        self.boot("/dts-v1/; / { };", [], [])
        self.assertEqual(self.check(2)["findings"][0]["id"], "no-panel")

    def test_path_is_followed_through_an_unknown_bridge(self):
        self.boot(UNKNOWN_BRIDGE, ["soc/dsi"], ["soc", "soc/phy", "soc/i2c", "soc/sound"])
        self.write("debug/devices_deferred", "phy\tno clock\n")
        self.assertCountEqual([
            (finding["id"], finding["subject"]) for finding in self.check(1)["findings"]
            if finding["id"].startswith("video-path")
        ], [("video-path-no-device", "/soc/i2c/bridge"), ("video-path-probe-failed", "/soc/i2c"),
            ("video-path-deferred", "/soc/phy"), ("video-path-disabled", "/soc/lcdif")])

    def test_imx_component_is_named(self):
        self.boot_imx6()
        for width in 40, 50:
            self.add_aggregate("display-subsystem", "not bound", ["imx-ipuv3-crtc.2", None, None],
                               width)
            self.assertEqual(self.faults(), [("controller-not-bound", "display-subsystem"),
                                             ("component-probe-failed", "/hdmi")])

    def test_allwinner_component_is_named(self):
        self.boot(ALLWINNER, ["display-engine", "backend", "tcon0", "tcon1"], ["hdmi", "socket"])
        self.add_aggregate("display-engine", "not bound", ["backend", "tcon0", "tcon1", None])
        self.write("debug/devices_deferred", "hdmi\t\n")
        self.assertEqual(self.faults(), [("controller-not-bound", "display-engine"),
                                         ("component-deferred", "/hdmi")])

    def test_component_with_only_a_device_link_is_named(self):
        self.boot(IMX6 + '/ { dp { compatible = "test,dp"; }; };',
                  ["display-subsystem", "ipu", "ldb", "hdmi"], ["dp"])
        self.link("bus/platform/devices/display-subsystem/supplier:platform:dp/supplier",
                  "bus/platform/devices/dp")
        self.add_aggregate("display-subsystem", "not bound", ["ipu", None])
        self.assertIn(("component-probe-failed", "/dp"), self.faults())

    def test_a_bus_is_not_reported_as_a_component(self):
        self.boot(IMX6 + '/ { aips { compatible = "fsl,aips-bus", "simple-bus"; }; };',
                  ["display-subsystem", "ipu", "ldb"], ["hdmi", "aips"])
        self.link("bus/platform/devices/display-subsystem/supplier:platform:aips/supplier",
                  "bus/platform/devices/aips")
        self.add_aggregate("display-subsystem", "not bound", ["ipu", None])
        self.assertEqual(self.faults(), [("controller-not-bound", "display-subsystem"),
                                         ("component-probe-failed", "/hdmi")])

    def test_bound_and_unrelated_aggregates_are_not_reported(self):
        self.boot_imx6()
        self.add_aggregate("display-subsystem", "bound", ["ipu", "ldb"])
        self.add_aggregate("sound", "not bound", [None])
        self.assertEqual(self.check(2)["verdict"], "unknown")

    def test_stale_overlay_comes_first_and_replaces_other_advice(self):
        moved = "&f { remote-endpoint = <0x70>; };"
        record = '/ { auo-overlay-phandles { phandle-70 = "/ldb/lvds-channel@0"; }; };'
        self.boot_imx6(moved + record)
        for identifier in "stale-overlay", "wrong-reference":
            self.assertEqual(self.faults()[0][0], identifier)
            status, text = self.run_command()
            self.assertEqual(status, 1)
            self.assertNotIn('status = "okay"', text)
            # Overlays of version 1.3.0 have no record.
            (system.TREE / "auo-overlay-phandles/phandle-70").unlink(missing_ok=True)


class BlockedKernel(FakeSystem):
    def setUp(self):
        super().setUp()
        self.boot(IMX6, ["display-subsystem", "ipu", "ldb"], [])
        for name, value in ("modes", "1280x800"), ("enabled", "enabled"), ("dpms", "On"):
            self.write(f"class/drm/card0-LVDS-1/{name}", value)

        self.card = mock.Mock()
        self.start(mock.patch.multiple(
            drm, _libdrm=mock.Mock(), crtc_of=lambda *_: 1, mode_of=lambda *_: WXGA,
            collect_vblanks=lambda *_: vblanks(60), os=self.card))

        # Let the deadline pass as soon as a child blocks, so that no test depends on real time.
        self.blocked, self.announce = os.pipe()
        self.addCleanup(os.close, self.blocked)
        self.addCleanup(os.close, self.announce)

        def wait(pipes, _writing, _errors, _timeout):
            if pipes[0] in select.select([*pipes, self.blocked], [], [])[0]:
                return pipes, [], []
            os.read(self.blocked, 1)
            return [], [], []

        self.start(mock.patch.object(deadline, "select", mock.Mock(select=wait)))

    def block(self, *_):
        """Stands for a system call that never returns."""
        os.write(self.announce, b"!")
        time.sleep(600)

    def missed_step(self, result):
        self.assertEqual(result["verdict"], "unknown")
        (step,) = [finding["values"]["step"] for finding in result["findings"]
                   if finding["id"] == "step-timeout"]
        return step

    def test_nothing_blocks(self):
        self.assertEqual([finding["id"] for finding in self.check(0)["findings"]], [
            "driver-bound", "connector-found", "mode-ok", "frame-rate", "pixel-clock",
            "sequence-ok"])

    def test_status_file_and_log_follow_any_missed_step(self):
        for owner, name, word in (
            (system, "connectors_of", "connectors"), (self.card, "open", "open"),
            (drm, "crtc_of", "mode"), (drm, "collect_vblanks", "vblanks"),
            (self.card, "close", "close"), (system, "backlight_of", "backlight"),
        ):
            with self.subTest(name), mock.patch.object(owner, name, self.block):
                result = self.check(2)
                self.assertIn(word, self.missed_step(result))
                self.assertEqual(result["panels"][0]["status_file"], STATUS_FILE)
                self.assertEqual(result["log"], [LOG_LINE])

    def test_measurement_is_kept_if_close_blocks(self):
        self.card.close = self.block
        status, text = self.run_command()
        self.assertEqual(status, 2)
        for expected in "68.94 MHz", "/dev/dri/card0", "margin 30.000 ms", LOG_LINE:
            self.assertIn(expected, text)

    def test_log_follows_a_blocked_status_file(self):
        with mock.patch.object(system, "read_status_file", self.block):
            result = self.check(2)
        self.assertIn("status", self.missed_step(result))
        self.assertEqual(result["log"], [LOG_LINE])

    def test_blocked_log(self):
        with mock.patch.object(system, "read_log", self.block):
            result = self.check(2)
        self.assertIn("log", self.missed_step(result))
        self.assertEqual(result["panels"][0]["status_file"], STATUS_FILE)
