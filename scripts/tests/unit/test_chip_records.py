# SPDX-License-Identifier: GPL-2.0-only
"""The driver, the simulator and the manual must agree with the chip records in board/vendors/."""

import re
import unittest
from fnmatch import fnmatch
from pathlib import Path

from auo_panel.board import vendors
from auo_panel.board.vendors.chips import READ, RUN, Trait
from auo_panel.board.vendors.generic import BARE_ENCODER
from auo_panel.common import datasheets

TOP = Path(__file__).resolve().parents[3]
TABLES = (vendors.TRANSMITTERS, vendors.CONTROLLERS, vendors.PWMS)
TRANSMITTERS = [*vendors.TRANSMITTERS.values(), BARE_ENCODER]

# The flag in quirks.c for each field of a Transmitter or a Controller
FLAG_OF_FIELD = {
    "stops_boot_video": "RESETS", "has_clock_gate": "CLOCK_GATE", "is_encoder": "PASSES_VIDEO",
    "rejects_prepare_after": "STARTS_EARLY", "needs_own_hpd": "NEEDS_HPD",
    "can_force_hpd": "CAN_FORCE_HPD",
    "needs_aux_bus": "NEEDS_AUX_BUS", "needs_panel_lvds": "NEEDS_PANEL_LVDS",
}
FLAG_OF_TRAIT = {
    Trait.PWM_CHOOSES_PERIOD: "PWM_UNITLESS", Trait.PWM_REFUSES_ZERO: "PWM_LACKS_ZERO",
    Trait.PWM_PULSES_AT_ZERO: "PWM_LACKS_ZERO", Trait.PWM_QUEUES: "PWM_QUEUES",
    Trait.PWM_IDLES_LOW: "PWM_IDLES_LOW",
}
# These only tell the driver where to look, or are about backlight drivers.
FLAGS_WITHOUT_FIELD = {"CONTROLLER", "HONOURS_BLANK"}


def read(path):
    return (TOP / path).read_text(encoding="utf-8")


def driver_quirks():
    """Return the flags of each compatible in quirks.c. Both kinds of reset become RESETS."""
    text = re.sub(r"RESETS_\w+", "RESETS", read("drivers/panel/quirks.c"))
    return {compatible: set(re.findall(r"AUO_QUIRK_(\w+)", flags))
            for compatible, flags in re.findall(r'QUIRK\("([^"]+)",\s+([^)]+)\)', text)}


def flags_of(record):
    """Return the flags that quirks.c must have for this record."""
    flags = {flag for field, flag in FLAG_OF_FIELD.items() if getattr(record, field, False)}
    if "CAN_FORCE_HPD" in flags:
        flags.add("NEEDS_HPD")
    return flags | {flag for trait, flag in FLAG_OF_TRAIT.items()
                    if trait in getattr(record, "traits", ())}


def lookup(table, compatible):
    return next((record for pattern, record in table.items()
                 if re.fullmatch(pattern, compatible)), None)


def alternatives(pattern):
    """Expand a pattern's groups, so that each alternative can be looked for by itself."""
    group = re.search(r"\(([^()]*)\)(?!\?)", pattern)
    if not group:
        return [pattern] if "(" in pattern else pattern.split("|")
    return [expanded for choice in group[1].split("|")
            for expanded in alternatives(pattern[:group.start()] + choice + pattern[group.end():])]


def markdown_table(path, *headings):
    """Return the rows, as lists of cells, of the table whose columns start with these headings."""
    for table in re.findall(r"(?:^\|.*\n)+", read(path), re.MULTILINE):
        head, _, *rows = [[cell.strip() for cell in line.strip("|").split("|")]
                          for line in table.splitlines()]
        if tuple(head[:len(headings)]) == headings:
            return rows
    raise AssertionError(f"{path} has no table with the columns {headings}")


def splash_text(record):
    """Return what the manual must say about the boot splash, or None if the record has no rule."""
    if record.stops_boot_video:
        return "stops"
    return "stops if its clock is gated" if record.has_clock_gate else None


class DriverTable(unittest.TestCase):
    def test_each_entry_has_the_flags_of_its_records(self):
        quirks = driver_quirks()
        self.assertEqual(len(quirks), read("drivers/panel/quirks.c").count('QUIRK("'))
        for compatible, flags in quirks.items():
            with self.subTest(compatible):
                records = filter(None, (lookup(table, compatible) for table in TABLES))
                self.assertEqual(flags - FLAGS_WITHOUT_FIELD, set().union(*map(flags_of, records)))

    def test_each_record_with_a_flag_has_entries(self):
        compatibles = driver_quirks()
        for pattern, record in (item for table in TABLES for item in table.items()):
            for alternative in alternatives(pattern) if flags_of(record) else ():
                with self.subTest(alternative):
                    self.assertTrue(any(re.fullmatch(alternative, name) for name in compatibles))


class SimulatorModels(unittest.TestCase):
    @staticmethod
    def wiring_values(key):
        values = re.search(rf'KEY\("{key}", [\w.]+,([^)]+)\)', read("kunit/sim/wiring.c"))[1]
        return set(re.findall(r'"([^"]+)"', values))

    def test_transmitter_models_are_the_values_of_bridge(self):
        self.assertEqual({record.model for record in TRANSMITTERS if record.model},
                         self.wiring_values("bridge") - {"none"})

    def test_exactly_the_modelled_transmitters_were_run(self):
        for record in TRANSMITTERS:
            self.assertEqual(bool(record.model), record.evidence == RUN, record.name)

    def test_each_model_has_the_compatible_of_its_record(self):
        text = read("kunit/sim/transmitter.c") + read("kunit/sim/transmitters.dtsi")
        records = [lookup(vendors.TRANSMITTERS, name) for name in re.findall(r'"([\w,-]+)"', text)]
        self.assertEqual({record.model for record in records if record and record.evidence},
                         {record.model for record in vendors.TRANSMITTERS.values() if record.model})

    def test_pwm_models(self):
        models = {record.model for record in vendors.PWMS.values() if record.model}
        self.assertEqual(models, self.wiring_values("pwm") - {"plain", "blind", "ec"})
        simulated = re.findall(r'"(\w+,[\w-]*pwm[\w-]*)"', read("kunit/sim/soc-chips.c"))
        self.assertEqual({lookup(vendors.PWMS, name).model for name in simulated}, models)


class Manual(unittest.TestCase):
    PAGE = "Documentation/reference/transmitters.md"

    def test_known_transmitters(self):
        rows = {name: cells
                for name, *cells in markdown_table(self.PAGE, "transmitter", "evidence")}
        known = [record for record in TRANSMITTERS if record.evidence or record.caveat]
        self.assertEqual(set(rows), {record.name for record in known})
        for record in known:
            with self.subTest(record.name):
                evidence, bridge, sequence, splash, swaps = rows[record.name]
                self.assertEqual({"run": RUN, "read": READ}[evidence], record.evidence or READ)
                self.assertEqual(bridge.strip("`"), record.model or "")
                self.assertEqual({"yes": True, "no": False, "": None}[swaps], record.swaps_channels)
                self.assertIn(splash, [splash_text(record)] if splash_text(record) else
                              ["stops through its GPIO", "depends on the controller"])
                self.assertEqual("video before" in sequence, record.starts_early)
                self.assertEqual("after VDD" in sequence, record.stops_late)
                self.assertEqual("always on" in sequence, record.needs_vdd)
                self.assertEqual("no image in Linux" in sequence, bool(record.broken_in))
                if record.unavoidable_violation(datasheets.find("b154ew01")):
                    self.assertFalse(sequence.startswith("met"))

    def test_measured_times(self):
        rows = markdown_table(self.PAGE, "transmitter", "variant")
        was_run = [record for record in TRANSMITTERS if record.evidence == RUN]
        self.assertEqual({row[0] for row in rows}, {record.name for record in was_run})
        for record in was_run:
            listed = [tuple(map(float, times)) for name, _, start, *_ in rows if name == record.name
                      for times in re.findall(r"([\d.]+); ([\d.]+) at 400 kHz", start)]
            recorded = [times for times in (record.start_ms, record.start_after_ms)
                        if times and any(times)]
            self.assertEqual(listed, recorded, record.name)

    def test_controllers_that_stop_the_splash(self):
        listed = {glob: splash for _, globs, splash in markdown_table(self.PAGE, "controller")
                  for glob in re.findall("`(.+?)`", globs)}
        recorded = {}
        for compatible, flags in driver_quirks().items():
            record = lookup(vendors.CONTROLLERS, compatible)
            if record or "CONTROLLER" in flags:
                glob = next((glob for glob in listed if fnmatch(compatible, glob)), compatible)
                record = record or lookup(vendors.TRANSMITTERS, compatible)
                recorded[glob] = splash_text(record) or "not known"
                self.assertEqual(listed.get(glob), recorded[glob], compatible)
        self.assertEqual(set(listed), set(recorded))

    def test_pwm_drivers(self):
        rows = {name.strip("`"): cells for name, *cells in
                markdown_table("Documentation/reference/backlights.md", "PWM driver")}
        known = [record for record in vendors.PWMS.values() if record.driver]
        self.assertEqual(set(rows), {record.driver for record in known})
        for record in known:
            with self.subTest(record.driver):
                evidence, at_zero, readback, disabled, inverts, *rest = rows[record.driver]
                listed = {
                    Trait.PWM_REFUSES_ZERO: re.search("refused|rejected", at_zero),
                    Trait.PWM_PULSES_AT_ZERO: "one tick" in at_zero,
                    Trait.PWM_NO_READBACK: not readback.startswith("yes"),
                    Trait.PWM_IDLES_LOW: "even if inverted" in disabled,
                    Trait.PWM_CANNOT_INVERT: not inverts.startswith("yes"),
                    Trait.PWM_QUEUES: "queue" in " ".join(rest),
                    Trait.PWM_CHOOSES_PERIOD: "a scale" in " ".join(rest),
                }
                self.assertEqual({trait for trait in listed if listed[trait]},
                                 record.traits & set(listed))
                self.assertEqual(evidence, "run" if record.model else "read")
