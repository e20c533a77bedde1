# SPDX-License-Identifier: GPL-2.0-only
"""The overlays and the commands that check-board offers for a tree without a panel."""

import shlex
import time
from unittest import mock

from auo_panel.board.load import overlay_search

from tests.support.stock_boards import IMX8MP, RK3588, StockCase
from tests.support.boards import Result
from tests.unit.test_board_rewiring import VENDOR, STOCK

CARRIER = STOCK.replace('"test,board"', '"acme,soc9-toy-rdk", "acme,soc9-som", "acme,soc9"')
HDMI = '/dts-v1/; /plugin/; &{/} { display { compatible = "hdmi-connector"; }; };'


def declaring(compatibles, node="/ { %s };"):
    return VENDOR.replace("/plugin/;", "/plugin/;" + node % f"compatible = {compatibles};")


# Each applies to the carrier.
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
        """Runs each that the answer prints, and returns their words."""
        found = [shlex.split(line[line.index(str(self.base)):]) for line in result.err.splitlines()
                 if line.startswith("    ") and " --panel " in line]
        for words in found:
            self.assertEqual(Result(*words, "-o", self.directory / "out.dtso").err, "", words)
        return found

    def lay_out(self, overlays):
        (self.directory / "overlays").mkdir()
        for name, text in overlays.items():
            self.save(self.compiled(text + f'&tx {{ label = "{name}"; }};', "-@"), name)

    def test_only_this_boards_overlays(self):
        self.lay_out({**OFFERED, **NOT_OFFERED})
        self.save(b"panel, but no tree", "soc9-toy-panel.dtbo")
        found = self.commands(self.run_on(CARRIER, "--panel", "b173hw02"))
        self.assertEqual(sorted(words[1] for words in found),
                         sorted(f"--overlay={self.directory / name}" for name in OFFERED))
        self.assertFalse(self.commands(self.run_on(CARRIER, "--panel", "b156zan03")))
        self.assertIn("compile that tree with symbols",
                      " ".join(self.run_on(CARRIER, symbols=False).err.split()))

    def test_a_systems_directory_of_1000_files(self):
        directory = self.directory / "boot/dtb/acme/overlay"
        directory.mkdir(parents=True)
        blob = self.compiled(VENDOR + '&tx { label = "____"; };', "-@")
        for number in range(1000):
            (directory / f"soc9-{'toy' if number == 999 else number}-lvds.dtbo").write_bytes(
                blob.replace(b"____", b"%04d" % number))
        start = time.process_time()
        with mock.patch.object(overlay_search, "SYSTEM_DIRECTORIES", [str(self.directory / "boot/dtb")]):
            result = self.run_on(CARRIER)
        self.assertLess(time.process_time() - start, 5)
        self.assertEqual(len(self.commands(result)), 1)

    def test_the_command_for_an_output_runs(self):
        for symbols in (True, False):
            [words] = self.commands(self.run_on(IMX8MP, symbols=symbols))
            self.assertIn("--on", words)
        [words] = self.commands(self.run_on(
            RK3588 + '&hdmi { status = "okay"; }; / { /delete-node/ edp@1; };'))
        self.assertIn("--disable hdmi", " ".join(words))
