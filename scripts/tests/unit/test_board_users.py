# SPDX-License-Identifier: GPL-2.0-only
"""Finding the other consumers of a GPIO line or a PWM channel."""

from auo_panel.board.tree import fdt
from auo_panel.board.wiring.line_users import gpio_users, pwm_users

from tests.support.boards import BOARD, BoardCase

WIDE = "/ { wide: wide { gpio-controller; #gpio-cells = <3>; }; };"
IRQ = "&gpio { #interrupt-cells = <2>; };"


class Users(BoardCase):
    def other_users(self, change):
        panel = fdt.parse(self.compiled(BOARD + change)).children["panel"]
        uses = gpio_users(panel.gpio("backlight-enable")) + pwm_users(panel.pin("pwms"))
        return [str(use) for use in uses if use.node is not panel]

    def test_each_kind_of_user_is_found(self):
        for change, user in (
                (WIDE + "/ { spi { cs-gpios = <&wide 1 2 0>, <0>, <&gpio 2 1>; }; };",
                 "/spi (cs-gpios)"),
                ("&gpio { hog { gpio-hog; gpios = <9 0>, <2 0>; }; };", "/gpio/hog (gpio-hog)"),
                (IRQ + "/ { key { interrupt-parent = <&gpio>; interrupts = <2 8>; }; };",
                 "/key (interrupts)"),
                (IRQ + "/ { key { interrupts-extended = <&gpio 2 8>; }; };",
                 "/key (interrupts-extended)"),
                ("""/ { hat: hat { #gpio-cells = <2>; gpio-map-mask = <15 0>;
                    gpio-map = <6 0 &gpio 9 0>, <7 0 &gpio 2 0>; };
                    led { gpios = <&hat 7 1>; }; };""", "/led (gpios)"),
                ("/ { fan { pwms = <&pwm 1 50 0>, <&pwm 0 50 0>; }; };", "/fan (pwms)")):
            with self.subTest(user):
                self.assertEqual(self.other_users(change), [user])

    def test_similar_looking_properties_are_not_users(self):
        for change in (WIDE + "/ { spi { cs-gpios = <&wide &gpio 2 0>; }; };",
                       '/ { led { gpios = <&gpio 2 0>; status = "disabled"; }; };',
                       "/ { bank { snps,nr-gpios = <&gpio 2 0>; }; };",
                       '/ { odd { reset-gpios = "no"; pwms = <999 0>; }; };',
                       "/ { fan { pwms = <&pwm 1 50 0>; }; };"):
            with self.subTest(change):
                self.assertEqual(self.other_users(change), [])
