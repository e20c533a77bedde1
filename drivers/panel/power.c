// SPDX-License-Identifier: GPL-2.0-only
/* The panel's logic supply: the off-time, VDD, its load switch and HPD. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>

#include <drm/display/drm_dp_helper.h>

#include "power.h"
#include "wait.h"

#define HPD_ATTEMPTS	3

/* Inferred: an HPD that is high at the first look, and so soon after VDD's start, is stuck. */
#define HPD_FIRST_READ_MS	5
#define HPD_MIN_MS	30

/* For a host to wake up and see an HPD that is high already */
#define HOST_WAKE_US	5000

static unsigned int hpd_max_ms(const struct auo_power *power)
{
	return power->lines->desc->delays[AUO_VDD_TO_HPD].max_ms;
}

/* Makes AUX transfers to an unpowered panel fail at once, not time out. */
static void set_aux_powered(struct auo_power *power, bool powered)
{
	if (AUO_HAS_AUX_BUS && power->aux)
		drm_dp_dpcd_set_powered(power->aux, powered || !auo_power_can_switch(power));
}

static bool host_senses_hpd(const struct auo_power *power)
{
	if (power->no_hpd || power->host_forces_hpd)
		return false;

	return power->aux && power->aux->wait_hpd_asserted;
}

/* For a panel that is ready by now. Without this, the light would burn over no video. */
static int let_host_check_hpd(struct auo_power *power)
{
	int ret;

	if (!power->host_needs_hpd || !power->aux || !power->aux->wait_hpd_asserted)
		return 0;

	ret = power->aux->wait_hpd_asserted(power->aux, HOST_WAKE_US);
	if (ret != -ETIMEDOUT || !(power->no_hpd || power->hpd_gpio))
		return ret;

	dev_err(power->lines->dev,
		"%s is not enough: the eDP host sees no HPD on its own pin or gets no reply on AUX, so the panel stays off; check the cable and wire HPD to the host, or add force-hpd to a Rockchip host\n",
		power->no_hpd ? "no-hpd" : "hpd-gpios");

	return -ENOLINK;
}

/* Only a sign that HPD has risen ends the wait early. Without one, it is the whole T3. */
static int poll_hpd(struct auo_power *power, struct gpio_desc *gpio)
{
	struct auo_edge vdd = auo_edge(power->lines, AUO_SUPPLY, true);
	ktime_t soonest = min(ktime_add_ms(ktime_get_boottime(), HPD_FIRST_READ_MS),
			      ktime_add_ms(vdd.earliest, HPD_MIN_MS));
	unsigned int us = hpd_max_ms(power) * USEC_PER_MSEC;
	int level, ret = -ENODATA;
	bool seen, in_time;

	/* Always the whole time: a host may have to wake up before it can look. */
	if (gpio)
		ret = readx_poll_timeout(gpiod_get_value_cansleep, gpio, level, level, AUO_POLL_US,
					 us) ?: level;
	else if (host_senses_hpd(power))
		ret = power->aux->wait_hpd_asserted(power->aux, us);
	if (ret == -ETIMEDOUT)
		return ret;

	/* A bootloader's picture shows that the panel is ready. */
	seen = ret >= 0;
	if ((!seen || ktime_get_boottime() < soonest) && !auo_is_high(power->lines, AUO_VIDEO))
		auo_sleep_until(ktime_add_us(vdd.settled, us));

	/* A late look says nothing of when HPD rose, and some hosts only sleep. */
	in_time = ktime_get_boottime() < ktime_add_us(vdd.earliest, us);

	ret = gpio || !seen ? let_host_check_hpd(power) : 0;
	if (seen && !ret)
		auo_line_record_edge(power->lines, AUO_HPD, AUO_HIGH, in_time ? vdd.earliest : 0);

	return ret;
}

/* Once for each power-up. Some hosts, such as mtk_dp, read the panel's capabilities only then. */
static int wait_for_hpd(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	struct gpio_desc *gpio;
	int ret;

	if (!hpd_max_ms(power) ||
	    (auo_is_high(lines, AUO_HPD) &&
	     auo_edge(lines, AUO_HPD, true).latest > auo_edge(lines, AUO_SUPPLY, true).latest))
		return 0;

	/* The GPIO may be a bridge's, which comes after us and goes before us, so only borrow. */
	gpio = power->hpd_gpio ? gpiod_get(lines->dev, "hpd", GPIOD_IN) : NULL;
	if (IS_ERR(gpio)) {
		dev_warn(lines->dev, "cannot get hpd-gpios: %pe; waiting the full %u ms for HPD instead; check the property\n", gpio,
			 hpd_max_ms(power));
		gpio = NULL;
	}

	ret = poll_hpd(power, gpio);
	if (gpio)
		gpiod_put(gpio);

	return ret;
}

/* When the off-time is over. A supply that is surely on owes none. */
ktime_t auo_power_off_time_end(struct auo_power *power)
{
	if (auo_is_high(power->lines, AUO_SUPPLY) || !auo_power_can_switch(power))
		return 0;

	return auo_delay_end(power->lines, AUO_SUPPLY, false, AUO_OFF_TIME);
}

/* Other consumers may move the rail while we sleep. */
void auo_power_wait_off_time(struct auo_power *power)
{
	for (;;) {
		auo_line_verify_high(power->lines, AUO_VDD);
		if (ktime_get_boottime() >= auo_power_off_time_end(power))
			return;

		auo_sleep_until(auo_power_off_time_end(power));
	}
}

/*
 * Whether the regulator core counts the first off-time from its own probe. It
 * stamps that on the monotonic clock and compares it with the boot-time one,
 * so this holds only until the system first sleeps.
 */
static bool regulator_enforces_off_time(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	unsigned int ms = lines->desc->max_ramp_ms + lines->desc->delays[AUO_OFF_TIME].min_ms;

	return auo_is_low(lines, AUO_VDD) && !auo_edge(lines, AUO_VDD, true).latest &&
	       lines->line[AUO_VDD].regulator.off_on_us >= ms * USEC_PER_MSEC &&
	       !power->restored && !ktime_mono_to_any(0, TK_OFFS_BOOT);
}

static int try_power_on(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	int ret;

	if (!regulator_enforces_off_time(power))
		auo_power_wait_off_time(power);

	ret = auo_line_set(lines, AUO_VDD, true) ?: auo_line_set(lines, AUO_ENABLE, true);
	if (ret)
		return ret;

	/* A switch that cannot be read may have hidden a bootloader's picture. */
	auo_line_verify_high(lines, AUO_VDD);
	auo_line_verify_high(lines, AUO_ENABLE);

	/* No input may be driven until VDD is up. */
	auo_sleep_until(auo_delay_end(lines, AUO_SUPPLY, true, AUO_VDD_TO_VIDEO));
	set_aux_powered(power, true);

	return wait_for_hpd(power);
}

/* A failure ends our hold on VDD, unless a bootloader's video may need it. */
int auo_power_on(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	unsigned int attempts = 0;
	int ret;

	do {
		ret = try_power_on(power);
		if (!ret || !auo_is_low(lines, AUO_VIDEO))
			break;

		auo_power_off(power);
	} while (ret == -ETIMEDOUT && hpd_max_ms(power) && ++attempts < HPD_ATTEMPTS);

	if (ret == -ETIMEDOUT && hpd_max_ms(power))
		dev_err(lines->dev, "HPD did not rise within %u ms of VDD in %u attempts, so the panel is not ready; check the cable and VDD, or add no-hpd if HPD is not wired\n",
			hpd_max_ms(power), attempts ?: 1);
	else if (ret)
		dev_err(lines->dev, "cannot power the panel: %pe; check its power-supply, enable-gpios and HPD\n", ERR_PTR(ret));

	return ret;
}

/* A VLED that is not ours may be a separate backlight's, which drops it as it goes dark. */
static ktime_t vled_off_at(struct auo_lines *lines)
{
	if (auo_is_wired(lines, AUO_VLED))
		return auo_edge(lines, AUO_VLED, false).settled;

	return ktime_add_ms(auo_edge(lines, AUO_PWM, false).latest, lines->desc->max_ramp_ms);
}

/* Carries on past a line that will not move; the next call tries it again. */
void auo_power_off(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	bool held = lines->line[AUO_VDD].held;

	set_aux_powered(power, false);
	auo_line_set(lines, AUO_SELFTEST, false);
	auo_line_set(lines, AUO_OVERDRIVE, false);

	if (auo_power_is_on(power))
		auo_sleep_until(vled_off_at(lines));

	auo_line_set(lines, AUO_ENABLE, false);
	if (!auo_line_set(lines, AUO_VDD, false) && held && auo_power_is_on(power))
		auo_warn_shared_vdd(lines, "VDD stays on after the panel has released it");
}

/* Call once VDD has been sensed, at probe or after a sleep. */
void auo_power_sync_state(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	bool on = auo_power_is_on(power);

	/* Even a rail that is always on may have come up only just now. */
	if (!auo_power_can_switch(power))
		auo_line_reset_state(lines, AUO_VDD, AUO_UNWIRED);

	set_aux_powered(power, on && (lines->line[AUO_VDD].held || !auo_is_wired(lines, AUO_VDD)));
	if (power->hpd_gpio || host_senses_hpd(power))
		auo_line_reset_state(lines, AUO_HPD, on ? AUO_UNKNOWN : AUO_LOW);
}

/* The kernel that loaded a hibernation image has had the panel until just now. */
void auo_power_restore(struct auo_power *power)
{
	power->restored = true;

	if (auo_is_low(power->lines, AUO_VDD))
		auo_line_reset_state(power->lines, AUO_VDD, AUO_LOW);
	if (auo_is_low(power->lines, AUO_ENABLE))
		auo_line_reset_state(power->lines, AUO_ENABLE, AUO_LOW);
}
