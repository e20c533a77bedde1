# SPDX-License-Identifier: GPL-2.0-only
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from dev import edid_file
from auo_panel.common.errors import InputError

SIMULATED = Path(__file__).resolve().parents[3] / "kunit/sim/edids.c"
EDIDS = {
    name: bytes(int(byte, 16) for byte in re.findall(r"0x(\w\w),", body))
    for name, body in re.findall(r"edid_(\w+)\[.*?\{(.*?)\}",
                                 SIMULATED.read_text(), re.S)
}
EDID = EDIDS["b154ew01_vc"]


def rows(pattern):
    return "".join(pattern(at, EDID[at:at + 16]) + "\n" for at in range(0, 128, 16))


HEX = rows(lambda at, row: row.hex(" "))
TEXTS = {
    "hex": HEX,
    "coloured": HEX.replace("ff", "\x1b[1;31mff\x1b[0m"),
    "upper case in one line": EDID.hex().upper(),
    "C array": "u8 edid[] = {\n" + rows(lambda at, row: "".join(f"0x{b:02x}, " for b in row)) + "}",
    "xrandr": "LVDS-1 connected\n\tEDID:\n" + rows(lambda at, row: "\t\t" + row.hex()) + "\tx: 1",
    "xxd": rows(lambda at, row: f"{at:08x}: {row.hex(' ', 2)}  abcdef0123456789"),
    "hexdump -C": rows(lambda at, row: f"{at:08x}  {row.hex(' ')}  |..ab cd..|") + "00000080\n",
    "i2cdump": "     0  1  2  3\n" + rows(lambda at, row: f"{at:02x}: {row.hex(' ')}    .?ab"),
    "with semicolons": rows(lambda at, row: " ; ".join(row.hex(" ").split())),
    "a long comment": "/* 00 ff\n */" + HEX[:48] + "/* ad\nbe ef\n*/\n# 12\n" + HEX[48:],
    "offsets as comments": rows(lambda at, row: f"/* {at:02x} */ {row.hex(' ')}"),
    "a comment mark in the text column": rows(lambda at, row: f"{at:08x}: {row.hex(' ', 2)}  ./*."),
    **{f"the note{note}": "".join(f"{EDID[at:at + 8].hex(' ')}{note}\n" for at in range(0, 128, 8))
       for note in (" /* header */", "/*10*/", " // 10 ad", " # be ef", " ; 10 nits", " <- 60",
                    " -- 60 Hz", " header", " (10 nits)", "   10 nits", "\tad hoc, 1280")},
    "edid-decode": f"edid-decode (hex):\n\n{HEX}\n----------------\n\nBlock 0, Base EDID:\n"
                   "  Manufacturer-Specified Display Descriptor (0x0f): 00 0f 00 'µ'\n"
                   "    00 41 55\nChecksum: 0xe9\n",
}


class Reading(unittest.TestCase):
    def test_binary(self):
        self.assertEqual(edid_file.parse(EDID), EDID)

    def test_the_rest_of_an_eeprom_is_dropped(self):
        self.assertEqual(edid_file.parse(EDID + b"\xff" * 128), EDID)

    def test_every_text_in_every_encoding(self):
        for name, text in TEXTS.items():
            for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32",
                             "cp1252"):
                for end in "\n", "\r\n", "\r":
                    with self.subTest(name, encoding=encoding, end=end):
                        data = text.replace("\n", end).encode(encoding)
                        self.assertEqual(edid_file.parse(data), EDID)

    def test_other_files_are_refused_with_the_cause(self):
        for data, cause in (
            (b"\x89PNG\r\n\x1a\n" + bytes(range(200)), "no EDID header"),
            (b"\xff" * 128, "no EDID header"),
            (EDID[:100], "ends after 100 bytes"),
            (HEX.replace("c7 1b", "c7 lb").encode(), "line 4 is not hex.*after 48 bytes"),
            (HEX.replace("\n", " 10 nits\n").encode(), "From line 1 on.*begin each comment with #"),
            ((HEX[:96] + "*\n" + HEX[144:]).encode(), "line 3.*repeated lines"),
            (b"Block 0, Base EDID:\n  Model: 7284\n", "without -s"),
            (b"0000000 ff00 ffff ffff 00ff af06 1c74 0000 0000\n", "swapped in pairs"),
            (EDID[:126] + b"\x05\x00", "6 blocks, allowed 1 to 2"),
        ):
            with self.subTest(cause), self.assertRaisesRegex(InputError, cause):
                edid_file.parse(data)


class Choosing(unittest.TestCase):
    def test_the_resolution_selects_the_panel(self):
        self.assertEqual({name: edid_file.panel_of(edid).model for name, edid in EDIDS.items()}, {
            "b150xg02_v3": "B150XG02", "b154ew01_v9": "B154EW01", "b154ew01_vc": "B154EW01",
            "b156zan03_4": "B156ZAN03.4",
        })

    def test_another_resolution_is_reported(self):
        with self.assertRaisesRegex(InputError, "for 1366x800.*PANEL="):
            edid_file.panel_of(EDID[:56] + b"\x56" + EDID[57:])

    def test_the_command_reports_bad_input(self):
        with tempfile.NamedTemporaryFile() as empty:
            for argument, message in (
                (f"--edid={empty.name}", "it is empty"),
                (f"--edid={empty.name}.gone", "No such file"),
                ("--panel=b999", "'b999', allowed b154ew01, b150xg02"),
            ):
                run = subprocess.run([sys.executable, "-m", edid_file.__name__, argument],
                                     cwd=Path(__file__).parents[2], capture_output=True, text=True)
                self.assertEqual(run.returncode, 1)
                self.assertIn(message, run.stderr)
