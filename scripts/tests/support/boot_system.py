# SPDX-License-Identifier: GPL-2.0-only
"""A small board without labels, and a root directory with its kernels, for install-dtb's tests."""

import contextlib
import io
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from auo_panel.board.tree import fdt
from auo_panel.common import cli
from auo_panel.common.errors import InputError
from auo_panel.install import command, hook

OLD, NEW = "6.1.0-9-armmp", "6.12.3-armmp"

# dtc numbers phandles in the order of their first use, which FIRST changes.
BOARD = """/dts-v1/;
/ {
    compatible = "acme,board", "fsl,imx8mp";
    model = "Acme board";
    #address-cells = <1>;
    #size-cells = <1>;
    aliases { gpio0 = &gpio1; gpio1 = &gpio2; };
    users { all = <FIRST &gpio1 &gpio2 &pwm &ccm>; };
    gpio1: gpio@1000 {
        compatible = "fsl,imx8mp-gpio"; reg = <0x1000 4>; gpio-controller; #gpio-cells = <2>;
        gpio-ranges = <&pinctrl 0 5 30>;
    };
    gpio2: gpio@2000 {
        compatible = "fsl,imx8mp-gpio"; reg = <0x2000 4>; gpio-controller; #gpio-cells = <2>;
    };
    pinctrl: pinctrl { compatible = "fsl,imx8mp-iomuxc"; };
    pwm: pwm { compatible = "acme,pwm"; #pwm-cells = <3>; };
    ccm: ccm { compatible = "fsl,imx8mp-ccm"; #clock-cells = <1>; };
    lcdif {
        compatible = "fsl,imx8mp-lcdif";
        port { crtc: endpoint { remote-endpoint = <&tx_in>; }; };
    };
    tx: tx {
        compatible = "fsl,imx8mp-ldb";
        status = "disabled";
        assigned-clocks = <&ccm 20>;
        assigned-clock-rates = <600000000>;
        ports {
            #address-cells = <1>;
            #size-cells = <0>;
            port@0 { reg = <0>; tx_in: endpoint { remote-endpoint = <&crtc>; }; };
            port@1 { reg = <1>; tx_out: endpoint { }; };
        };
    };
};
"""
PINS = "VDD=/gpio@1000:1@3.3V,VLED=12V,LED_EN=/gpio@1000:2,PWM=/pwm:0"
OPTIONS = ("--panel", "b154ew01", "--on", "/tx", "--pins", PINS)


def compiled(source, *flags):
    return subprocess.check_output(["dtc", "-q", *flags, "-"], input=source.encode())


def board(change="", renumbered=False, flags=()):
    return compiled(BOARD.replace("FIRST", "&ccm &gpio2" if renumbered else "") + change, *flags)


def panel_of(path):
    """Return the AUO panel's node in a DTB, or None."""
    nodes = fdt.parse(Path(path).read_bytes()).walk()
    return next((node for node in nodes if node.matches("auo,.*") and node.enabled), None)


def vdd_pin(path):
    """Return the controller's path and the number of the GPIO that switches the panel's VDD."""
    pin = panel_of(path).follow("power-supply").pin("gpio", "gpios")
    return pin.provider.path, pin.cells[0]


class Outcome(NamedTuple):
    status: int
    error: str  # the identifier of the InputError, if there was one
    text: str


def _outcome(main):
    output, errors, run = io.StringIO(), [], cli.run

    def recording(name, work):
        def recorded():
            try:
                return work()
            except InputError as error:
                errors.append(error.identifier)
                raise
        return run(name, recorded)

    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output), \
            mock.patch.object(cli, "run", recording):
        status = main()
    return Outcome(status, "".join(errors), " ".join(output.getvalue().split()))


class SystemCase(unittest.TestCase):
    """Starts with one kernel and no bootloader."""

    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.home = Path(directory.name).resolve()
        self.root = self.home / "root"
        (self.root / "etc").mkdir(parents=True)
        self.stock = self.add_kernel(OLD, board())

    def write(self, name, data=b""):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return path

    def add_kernel(self, version, blob, name="acme.dtb"):
        self.write(f"boot/vmlinuz-{version}")
        return self.write(f"usr/lib/linux-image-{version}/{name}", blob)

    def tree(self, version):
        return self.root / f"boot/auo-panel/{version}/board.dtb"

    def snapshot(self):
        return {path: path.read_bytes() for path in self.root.rglob("*") if path.is_file()}

    def install(self, *options, file=None, base=OPTIONS):
        argv = [str(word) for word in ("--root", self.root, file or self.stock, *base, *options)]
        return _outcome(lambda: command.install_main(argv))

    def installed(self, *options, **keywords):
        outcome = self.install(*options, **keywords)
        self.assertEqual(outcome.status, 0, outcome.text)
        return outcome

    def remove(self, *options):
        return _outcome(lambda: command.remove_main(["--root", str(self.root), *options]))

    def hook(self, version):
        with mock.patch.object(sys, "argv", ["hook", "--root", str(self.root), version]):
            return _outcome(hook.main)
