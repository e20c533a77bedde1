# SPDX-License-Identifier: GPL-2.0-only
"""A small board that meets every limit, changes to it, and a runner for check-board."""

import contextlib
import io
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from auo_panel.board import command
from auo_panel.common.errors import InputError

BOARD = """/dts-v1/;
/ {
    compatible = "test,board";
    gpio: gpio { gpio-controller; #gpio-cells = <2>; };
    pwm: pwm { compatible = "test,pwm"; #pwm-cells = <3>; };
    vdd: regulator-lcd {
        compatible = "regulator-fixed";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
        gpio = <&gpio 0 0>;
    };
    vled: regulator-led {
        compatible = "regulator-fixed";
        regulator-min-microvolt = <12000000>;
        regulator-max-microvolt = <12000000>;
        gpio = <&gpio 1 0>;
    };
    i2c: i2c {
        tx: bridge {
            compatible = "fsl,imx8mp-ldb";
            port@1 { reg = <1>; out0: endpoint { remote-endpoint = <&in0>; }; };
            port@2 { reg = <2>; out1: endpoint { remote-endpoint = <&in1>; }; };
        };
    };
    panel: panel {
        compatible = "auo,b173hw02";
        power-supply = <&vdd>;
        pwms = <&pwm 0 1000000 0>;
        backlight-supply = <&vled>;
        backlight-enable-gpios = <&gpio 2 0>;
        ports {
            #address-cells = <1>;
            #size-cells = <0>;
            odd: port@0 {
                reg = <0>;
                dual-lvds-odd-pixels;
                in0: endpoint { remote-endpoint = <&out0>; };
            };
            even: port@1 {
                reg = <1>;
                dual-lvds-even-pixels;
                in1: endpoint { remote-endpoint = <&out1>; };
            };
        };
    };
};
"""
ONE_PORT = "/delete-node/ &even; /delete-node/ &out1;"
SINGLE = ONE_PORT + """&panel { compatible = "auo,b154ew01"; };
&odd { /delete-property/ dual-lvds-odd-pixels; };"""
EDP = ONE_PORT + """
&panel { compatible = "auo,b156zan03"; };
&odd { /delete-property/ dual-lvds-odd-pixels; };
&tx { compatible = "mediatek,mt8195-edp-tx"; max-linkrate-mhz = <8100>; };
&out0 { data-lanes = <0 1 2 3>; };"""
NO_BACKLIGHT = """&panel {
    /delete-property/ pwms;
    /delete-property/ backlight-supply;
    /delete-property/ backlight-enable-gpios;
};"""
PWM_BACKLIGHT = NO_BACKLIGHT + """
/ { bl: backlight {
    compatible = "pwm-backlight";
    pwms = <&pwm 0 1000000 0>;
    power-supply = <&vled>;
    enable-gpios = <&gpio 2 0>;
    brightness-levels = <0 5 100>;
    default-brightness-level = <2>;
}; };
&panel { backlight = <&bl>; };"""
TOUCH = "/ { touch: touch { vdd-supply = <&vdd>; }; };"
# A display controller that feeds the transmitter
CONTROLLER = """
/ { lcdif: lcdif {
    compatible = "fsl,imx8mp-lcdif";
    port { crtc_out: endpoint { remote-endpoint = <&tx_in>; }; };
}; };
&tx { port@0 { reg = <0>; tx_in: endpoint { remote-endpoint = <&crtc_out>; }; }; };"""

# This meets every requirement for an image: the PLL runs at 7 times the panel's pixel clock.
COMPLETE_PATH = CONTROLLER + """
/ { ccm: ccm { compatible = "fsl,imx8mp-ccm"; #clock-cells = <1>; }; };
&tx { assigned-clocks = <&ccm 20>; assigned-clock-rates = <990500000>; };"""
SN65 = """
/ { dsi: dsi {
    compatible = "fsl,imx8mm-mipi-dsim";
    port@1 { reg = <1>; dsi_out: endpoint { remote-endpoint = <&tx_in>; }; };
}; };
&tx {
    compatible = "ti,sn65dsi84";
    port@0 { tx_in: endpoint { remote-endpoint = <&dsi_out>; data-lanes = <1 2 3 4>; }; };
};"""


def backlight(properties):
    return NO_BACKLIGHT + f"/ {{ bl: light {{ {properties} }}; }}; &panel {{ backlight = <&bl>; }};"


def volts(label, mv, max_mv=None):
    return (f"&{label} {{ regulator-min-microvolt = <{mv}000>; "
            f"regulator-max-microvolt = <{max_mv or mv}000>; }};")


def transmitter(compatible, more=""):
    return f'&tx {{ compatible = "{compatible}"; {more} }};'


def enable(name=None):
    names = f'&gpio {{ gpio-line-names = "", "", "", "{name}"; }};' if name else ""
    return "&panel { enable-gpios = <&gpio 3 0>; };" + names


class Result:
    """One run of check-board.

    status    the exit status
    verdict   as in --json output; "error" if the input was refused
    error     the identifier of that error, or None
    findings  the Finding objects; for a tree without a panel, the list of outputs
    after     the Assessment of each panel with the generated changes applied
    out, err  what was printed; text is out with its white space collapsed
    headline  the first paragraph of text, with the verdict and the next steps
    """

    def __init__(self, *argv):
        self.verdict, self.error, self.findings, self.after = "error", None, [], []
        self.evaluation = None
        out, err, execute = io.StringIO(), io.StringIO(), command.execute

        def record(args):
            try:
                self.evaluation = execute(args)
            except InputError as error:
                self.error, self.findings = error.identifier, getattr(error, "findings", [])
                raise
            self.verdict, self.findings = self.evaluation.verdict.value, self.evaluation.findings
            if self.evaluation.result:
                self.after = self.evaluation.result.after
            return self.evaluation

        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err), \
                mock.patch.object(command, "execute", record):
            self.status = command.main([str(word) for word in argv])
        self.out, self.err = out.getvalue(), err.getvalue()
        self.headline = " ".join(self.out.partition("\n\n")[0].split())
        self.text = " ".join(self.out.split())

    def select(self, identifier=None, status=None, subject=None, **values):
        """Return the findings that match, as in select(status="failed", category="hazard")."""
        return [finding for finding in self.findings
                if identifier in (None, finding.id) and status in (None, finding.status.value) and
                subject in (None, finding.subject) and values.items() <= finding.values.items()]

    def ids(self, status=None, **values):
        """Return the set of identifiers of the findings that match."""
        return {finding.id for finding in self.select(status=status, **values)}

    def find(self, identifier=None, **filters):
        """Return the first finding that matches, and fail the test if there is none."""
        found = self.select(identifier, **filters)
        assert found, f"no finding {identifier} {filters} in:\n{self.out}{self.err}"
        return found[0]

    def limit_names(self, status):
        """Return the sorted names of the limits with this status, as in "T2 T5 VDD link"."""
        return " ".join(sorted(finding.values["limit"]
                               for finding in self.select(status=status, category="limit")))


class BoardCase(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)

    def save(self, data, name="board.dts"):
        path = self.directory / name
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return path

    def check(self, change="", *argv):
        return Result(self.save(BOARD + change), *argv)

    @staticmethod
    def compiled(text, *flags):
        return subprocess.check_output(["dtc", "-q", *flags, "-"], input=text.encode())
