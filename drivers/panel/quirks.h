/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_QUIRKS_H
#define AUO_QUIRKS_H

#include <linux/bits.h>

struct device_node;

/**
 * enum auo_quirk - how another device's driver differs from the usual case
 * @AUO_QUIRK_CONTROLLER: It is a display controller, where the video path
 *	starts. Its other flags also apply when it is behind a bridge.
 * @AUO_QUIRK_RESETS_IN_PROBE: The driver stops the bootloader's video when it binds.
 * @AUO_QUIRK_RESETS_ON_RESUME: The driver stops the bootloader's video at its
 *	first runtime resume. Probing a panel on its AUX bus causes one.
 * @AUO_QUIRK_CLOCK_GATE: There is no video without the node's first clock, and
 *	the clock framework reads its true state from the hardware.
 * @AUO_QUIRK_PASSES_VIDEO: The transmitter passes on whatever it receives, even
 *	while VDD is off, unless it has powerdown-gpios.
 * @AUO_QUIRK_STARTS_EARLY: The transmitter drives its outputs from DRM's pre_enable on.
 * @AUO_QUIRK_NEEDS_HPD: The eDP host trains no link until it sees HPD on its
 *	own pin.
 * @AUO_QUIRK_CAN_FORCE_HPD: With force-hpd in its node, the eDP host ignores that
 *	pin and reports HPD as high at once.
 * @AUO_QUIRK_NEEDS_AUX_BUS: The eDP host works only with a panel on its AUX bus.
 * @AUO_QUIRK_NEEDS_PANEL_LVDS: The controller sends parallel RGB instead of LVDS,
 *	unless the panel is also compatible with "panel-lvds".
 * @AUO_QUIRK_PWM_UNITLESS: The PWM has a fixed frequency; its period is only a scale.
 * @AUO_QUIRK_PWM_LACKS_ZERO: The PWM rejects a duty cycle of 0 %, or still pulses.
 * @AUO_QUIRK_PWM_QUEUES: The PWM queues up to four duty cycles, and uses one per period.
 * @AUO_QUIRK_PWM_IDLES_LOW: The PWM's output is low while disabled, even if inverted.
 * @AUO_QUIRK_HONOURS_BLANK: The backlight driver turns off when it is blanked,
 *	so its brightness does not have to be set to 0.
 */
enum auo_quirk {
	AUO_QUIRK_CONTROLLER		= BIT(0),
	AUO_QUIRK_RESETS_IN_PROBE	= BIT(1),
	AUO_QUIRK_RESETS_ON_RESUME	= BIT(2),
	AUO_QUIRK_CLOCK_GATE		= BIT(3),
	AUO_QUIRK_PASSES_VIDEO		= BIT(4),
	AUO_QUIRK_STARTS_EARLY		= BIT(5),
	AUO_QUIRK_NEEDS_HPD		= BIT(6),
	AUO_QUIRK_CAN_FORCE_HPD		= BIT(7),
	AUO_QUIRK_NEEDS_AUX_BUS		= BIT(8),
	AUO_QUIRK_NEEDS_PANEL_LVDS	= BIT(9),
	AUO_QUIRK_PWM_UNITLESS		= BIT(10),
	AUO_QUIRK_PWM_LACKS_ZERO	= BIT(11),
	AUO_QUIRK_PWM_QUEUES		= BIT(12),
	AUO_QUIRK_PWM_IDLES_LOW		= BIT(13),
	AUO_QUIRK_HONOURS_BLANK		= BIT(14),
};

unsigned long auo_quirks(const struct device_node *np);
unsigned long auo_pwm_quirks(const struct device_node *consumer);

#endif
