# SPDX-License-Identifier: GPL-2.0-only
"""The form of check-board's answer. The T-numbers are B173HW02's."""

from tests.support.boards import (EDP, FED, PWM_BACKLIGHT, SHOWN, TOUCH, BoardCase, transmitter,
                                  volts)

NO_VOLTS = "&vdd { /delete-property/ regulator-max-microvolt; };"

# The change; how the answer starts; words of the next step; the exit status
LEADS = (
    (SHOWN, "Go ahead", "plug the panel in", 0),
    (FED, "Safe to try", "plug the panel in. To settle it, measure the true clock", 0),
    (SHOWN.replace("990500", "1039500"), "Mend this: no picture would come", "148.5 MHz", 1),
    (volts("vdd", 5000) + TOUCH, "Do not plug it in: VDD", "rewire VDD", 1),
    (NO_VOLTS + transmitter("lvds-encoder"), "Do not plug it in: video", "powerdown-gpios", 1),
    (NO_VOLTS, "Measure first: the tree does not settle VDD", "VDD, 3 to 3.6 V", 0),
    (NO_VOLTS + TOUCH, "Measure first", "Then mend", 1),
    ("&vdd { regulator-boot-on; };", "Measure first: no fault is known", "regulator-boot-on", 0),
    (TOUCH, "Mend this: 3 limits are not kept", "load switch", 1),
    ('&pwm { status = "disabled"; };', "Mend this: the panel would not come up", "probing", 1),
    (EDP + transmitter("rockchip,rk3399-edp", 'status = "disabled";'), "Mend this",
     "another transmitter", 1),
)


class Answer(BoardCase):
    def test_one_verdict_and_the_next_step_come_first(self):
        for change, start, step, status in LEADS:
            with self.subTest(start):
                result = self.check(change)
                self.assertEqual((result.out[:len(start)], result.status), (start, status))
                self.assertIn(step, result.section("\nNext: "))
                self.assertEqual(result.out.count("Next: "), 1)

    def test_kept_limits_are_listed_only_on_request(self):
        self.assertEqual(self.check(TOUCH).limits("kept"), "")
        verbose = self.check(TOUCH, "--verbose")
        self.assertEqual(verbose.limits("kept"), "PWM PWM T10 T11 T3 T4 T8 T9 VDD VLED dual no")
        self.assertEqual(verbose.limits("NOT KEPT"), "T2 T5 T7")

    def test_limits_stand_together_under_their_cause(self):
        out = " ".join(self.check(PWM_BACKLIGHT + TOUCH + volts("vdd", 5000)).out.split())
        self.assertRegex(out, r"T2, [^:]* T5, [^:]*why: /touch can hold VDD on cure: solder")
        self.assertRegex(out, r"T8, [^:]* T11, [^:]*why: [^:]*cure: move power-supply")
        for fix in ("rewire VDD", "solder in", "move power-supply", "move enable-gpios"):
            self.assertEqual(out.count(fix), 1, fix)
