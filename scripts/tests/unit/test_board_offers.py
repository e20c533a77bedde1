# SPDX-License-Identifier: GPL-2.0-only
"""The overlays, merged trees and commands that check-board offers for a tree without a panel."""

import shlex
from unittest import mock

from auo_panel.board.load import overlay_search

from tests.support.boards import Result
from tests.support.stock_boards import IMX8MP, RK3588, StockCase
from tests.support.vendor_overlay import STOCK, VENDOR

CARRIER = STOCK.replace('"test,board"', '"acme,soc9-toy-rdk", "acme,soc9-som", "acme,soc9"')
HDMI = '/dts-v1/; /plugin/; &{/} { display { compatible = "hdmi-connector"; }; };'


def declaring(compatibles, node="/ { %s };"):
    return VENDOR.replace("/plugin/;", "/plugin/;" + node % f"compatible = {compatibles};")


# Every overlay in both tables applies to CARRIER without an error.
OFFERED = {
    "soc9-toy-lvds.dtbo": VENDOR,
    "soc9-toy-peb-10-glass.dtbo": VENDOR,
    "overlays/acme-soc9-toy-lvds,1.dtbo.disabled": VENDOR,
    "first.dtbo": declaring('"acme,other", "acme,soc9-toy-rdk"'),
    "the second.dtbo": declaring('"acme,soc9-som"', "/ { metadata { %s }; };"),
    "soc9-lvds.dtbo": declaring('"acme,soc9"'),
}
NOT_OFFERED = {
    "soc9-other-lvds.dtbo": VENDOR,
    "soc9-toy-plus-lvds.dtbo": VENDOR,
    "soc8-toy-lvds.dtbo": VENDOR,
    "soc9-som-other-lvds.dtbo": declaring('"acme,other", "acme,soc9-som", "acme,soc9"'),
    "soc9-another-lvds.dtbo": declaring('"acme,soc9"'),
    "soc9-toy-lvds2.dtbo": declaring('"acme,other", "acme,soc9"'),
    "lvds.dtbo": VENDOR,
    "panel.dtbo": declaring('"acme,other", "acme,soc9-som"'),
    "soc9-toy-panel-alone.dtbo": VENDOR + '&tx { status = "disabled"; };',
    "soc9-toy-hdmi.dtbo": HDMI,
}


class Offers(StockCase):
    def commands(self, result):
        """Run each suggested command, and return the arguments of each."""
        found = [shlex.split(line[line.index(str(self.directory)):])
                 for line in result.err.splitlines()
                 if line.startswith("    ") and " --panel " in line]
        for words in found:
            self.assertEqual(Result(*words, "-o", self.directory / "out.dtso").err, "", words)
        return found

    def save_overlays(self, overlays):
        (self.directory / "overlays").mkdir()
        for name, text in overlays.items():
            self.save(self.compiled(text + f'&tx {{ label = "{name}"; }};', "-@"), name)

    def test_only_this_boards_overlays_are_offered(self):
        self.save_overlays({**OFFERED, **NOT_OFFERED})
        self.save(b"panel, but no tree", "soc9-toy-panel.dtbo")
        found = self.commands(self.run_on(CARRIER, "--panel", "b173hw02"))
        self.assertEqual(sorted(words[1] for words in found),
                         sorted(f"--overlay={self.directory / name}" for name in OFFERED))
        self.assertFalse(self.commands(self.run_on(CARRIER, "--panel", "b156zan03")))
        self.assertIn("dtc -@", " ".join(self.run_on(CARRIER, symbols=False).err.split()))

    def test_the_overlay_is_found_among_1000_in_a_system_directory(self):
        directory = self.directory / "boot/dtb/acme/overlay"
        directory.mkdir(parents=True)
        blob = self.compiled(VENDOR + '&tx { label = "____"; };', "-@")
        for number in range(1000):
            (directory / f"soc9-{'toy' if number == 999 else number}-lvds.dtbo").write_bytes(
                blob.replace(b"____", b"%04d" % number))
        with mock.patch.object(overlay_search, "SYSTEM_DIRECTORIES", [str(directory.parents[1])]):
            self.assertEqual(len(self.commands(self.run_on(CARRIER))), 1)
            with mock.patch.object(overlay_search, "MAX_FILES", 999):
                self.assertFalse(self.commands(self.run_on(CARRIER)))

    def test_only_32_overlays_are_tried(self):
        blob = self.compiled(VENDOR + '&tx { label = "____"; };', "-@")
        for number in range(40):
            self.save(blob.replace(b"____", b"%04d" % number), f"soc9-toy-lvds-{number}.dtbo")
        result = self.run_on(CARRIER)
        self.assertEqual(result.err.count("--overlay="), 32)
        self.assertRegex(result.err, r"\b32\b.*\b40\b")

    def test_a_merged_tree_beside_the_stock_tree_is_offered(self):
        with_panel = CARRIER + VENDOR.replace("/dts-v1/; /plugin/;", "")
        for name, text in (("board-lcd1.dtb", with_panel), ("other-lcd1.dtb", with_panel),
                           ("board-plus-lcd1.dtb", with_panel.replace("toy-rdk", "toy-plus")),
                           ("board-hdmi.dtb", CARRIER + "/ { display { }; };")):
            self.save(self.compiled(text), name)
        self.save(b"a panel, but not a tree", "board-damaged.dtb")
        self.assertEqual(self.commands(self.run_on(CARRIER, "--panel", "b173hw02", symbols=False)),
                         [[str(self.directory / "board-lcd1.dtb"), "--panel", "b173hw02"]])

    def test_the_command_for_an_output_runs(self):
        for symbols in (True, False):
            [words] = self.commands(self.run_on(IMX8MP, symbols=symbols))
            self.assertIn("--on", words)
        [words] = self.commands(self.run_on(
            RK3588 + '&hdmi { status = "okay"; }; / { /delete-node/ edp@1; };'))
        self.assertIn("--disable hdmi", " ".join(words))
