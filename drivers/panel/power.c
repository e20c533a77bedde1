// SPDX-License-Identifier: GPL-2.0-only
/* The panel's logic supply: the off-time, VDD, its load switch and HPD. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>

#include <drm/display/drm_dp_helper.h>

#include "power.h"
#include "wait.h"

#define HPD_ATTEMPTS		3

/*
 * Inferred: HPD is stuck high if it is high at the first read, which takes less
 * than HPD_FIRST_READ_MS, and VDD started to rise less than HPD_MIN_MS ago.
 */
#define HPD_FIRST_READ_MS	5
#define HPD_MIN_MS		30

/* Time for an eDP host to resume and to see an HPD that is already high */
#define HOST_WAKE_US		5000

/* T3 of the eDP panel; 0 for a panel without HPD */
static unsigned int hpd_max_ms(const struct auo_power *power)
{
	return power->lines->desc->delays[AUO_VDD_TO_HPD].max_ms;
}

/* Makes AUX transfers to an unpowered panel fail at once instead of timing out. */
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

/*
 * Some hosts send no video until they have seen HPD themselves. Ask them to look
 * once the panel is ready, or the backlight would come on without video.
 */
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

/* Returns 0 if HPD is high, -ETIMEDOUT if it stays low, or another error if it cannot be read. */
static int poll_hpd(struct auo_power *power, struct gpio_desc *gpio)
{
	/* Allow the whole T3 even if part of it has passed: a host may have to resume first. */
	unsigned int timeout_us = hpd_max_ms(power) * USEC_PER_MSEC;
	int value, ret;

	if (gpio) {
		ret = readx_poll_timeout(gpiod_get_value_cansleep, gpio, value, value, AUO_POLL_US,
					 timeout_us);
		if (ret)
			return ret;

		return value < 0 ? value : 0;
	}

	if (host_senses_hpd(power))
		return power->aux->wait_hpd_asserted(power->aux, timeout_us);

	return -ENODATA;
}

/* Waits the whole T3 (VDD on to HPD high), unless HPD is seen to rise sooner. */
static int wait_until_ready(struct auo_power *power, struct gpio_desc *gpio)
{
	struct auo_lines *lines = power->lines;
	struct auo_edge vdd = auo_last_edge(lines, AUO_SUPPLY, AUO_HIGH);
	ktime_t plausible_from = min(ktime_add_ms(ktime_get_boottime(), HPD_FIRST_READ_MS),
				     ktime_add_ms(vdd.earliest, HPD_MIN_MS));
	bool seen, trusted, in_time;
	int ret;

	ret = poll_hpd(power, gpio);
	if (ret == -ETIMEDOUT)
		return ret;

	seen = ret >= 0;
	trusted = seen && ktime_get_boottime() >= plausible_from;

	/* A boot splash also proves that the panel is ready. */
	if (!trusted && !auo_is_high(lines, AUO_VIDEO))
		auo_sleep_until(ktime_add_ms(vdd.settled, hpd_max_ms(power)));

	/* After T3, a high HPD does not tell when it rose. Some hosts just sleep that long. */
	in_time = ktime_get_boottime() < ktime_add_ms(vdd.earliest, hpd_max_ms(power));

	if (gpio || !seen) {
		ret = let_host_check_hpd(power);
		if (ret)
			return ret;
	}

	if (seen)
		auo_line_record_edge(lines, AUO_HPD, AUO_HIGH, in_time ? vdd.earliest : 0);

	return 0;
}

static bool hpd_seen_since_power_on(struct auo_lines *lines)
{
	return auo_is_high(lines, AUO_HPD) &&
	       auo_last_edge(lines, AUO_HPD, AUO_HIGH).latest >
	       auo_last_edge(lines, AUO_SUPPLY, AUO_HIGH).latest;
}

/* Needed once per power-up: some hosts, such as mtk_dp, read the panel's DPCD only here. */
static int wait_for_hpd(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	struct gpio_desc *gpio = NULL;
	int ret;

	if (!hpd_max_ms(power) || hpd_seen_since_power_on(lines))
		return 0;

	/* The GPIO may belong to a bridge that binds after us, so hold it only while waiting. */
	if (power->hpd_gpio)
		gpio = gpiod_get(lines->dev, "hpd", GPIOD_IN);
	if (IS_ERR(gpio)) {
		dev_warn(lines->dev,
			 "cannot get hpd-gpios: %pe; waiting the full %u ms for HPD instead; check the property\n",
			 gpio, hpd_max_ms(power));
		gpio = NULL;
	}

	ret = wait_until_ready(power, gpio);
	if (gpio)
		gpiod_put(gpio);

	return ret;
}

/**
 * auo_power_off_time_end() - get the earliest time at which VDD may be turned on
 * @power: the logic supply
 *
 * Return: a time on the boot-time clock, or 0 if VDD is certainly on.
 */
ktime_t auo_power_off_time_end(struct auo_power *power)
{
	if (auo_is_high(power->lines, AUO_SUPPLY) || !auo_power_can_switch(power))
		return 0;

	return auo_delay_end(power->lines, AUO_SUPPLY, AUO_LOW, AUO_OFF_TIME);
}

/**
 * auo_power_wait_off_time() - wait until VDD may be turned on
 * @power: the logic supply
 *
 * The off-time starts again if another consumer cycles VDD during the wait.
 */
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
 * With a long enough off-on-delay-us, the regulator core enforces the first
 * off-time, counted from its own probe, which was earlier than ours. It takes
 * that time stamp on the monotonic clock but compares it with the boot-time
 * clock, so this works only until the system first sleeps.
 */
static bool regulator_enforces_off_time(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	unsigned int ms = lines->desc->max_ramp_ms + lines->desc->delays[AUO_OFF_TIME].min_ms;
	bool was_ever_on = auo_last_edge(lines, AUO_VDD, AUO_HIGH).latest;
	bool has_slept = power->restored || ktime_mono_to_any(0, TK_OFFS_BOOT);

	return auo_is_low(lines, AUO_VDD) && !was_ever_on && !has_slept &&
	       lines->line[AUO_VDD].regulator.off_on_us >= ms * USEC_PER_MSEC;
}

static int try_power_on(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	int ret;

	if (!regulator_enforces_off_time(power))
		auo_power_wait_off_time(power);

	ret = auo_line_set(lines, AUO_VDD, true);
	if (ret)
		return ret;

	ret = auo_line_set(lines, AUO_ENABLE, true);
	if (ret)
		return ret;

	/* A switch that always reads as off may have hidden a boot splash. Warn about it. */
	auo_line_verify_high(lines, AUO_VDD);
	auo_line_verify_high(lines, AUO_ENABLE);

	/* No input may be driven until VDD has risen. */
	auo_sleep_until(auo_delay_end(lines, AUO_SUPPLY, AUO_HIGH, AUO_VDD_TO_VIDEO));
	set_aux_powered(power, true);

	return wait_for_hpd(power);
}

/**
 * auo_power_on() - turn VDD on, and wait until the panel accepts video
 * @power: the logic supply
 *
 * Cycles VDD and tries again if HPD does not rise. After a failure VDD is off,
 * unless the bootloader's video may be running.
 *
 * Return: 0, -ETIMEDOUT if HPD stayed low, or another negative error code.
 */
int auo_power_on(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	unsigned int attempts = 0;
	bool hpd_stayed_low;
	int ret;

	do {
		attempts++;
		ret = try_power_on(power);
		if (!ret)
			return 0;

		hpd_stayed_low = ret == -ETIMEDOUT && hpd_max_ms(power);
		if (!auo_is_low(lines, AUO_VIDEO))
			break;

		auo_power_off(power);
	} while (hpd_stayed_low && attempts < HPD_ATTEMPTS);

	if (hpd_stayed_low)
		dev_err(lines->dev,
			"HPD did not rise within %u ms of VDD in %u attempts, so the panel is not ready; check the cable and VDD, or add no-hpd if HPD is not wired\n",
			hpd_max_ms(power), attempts);
	else
		dev_err(lines->dev,
			"cannot power the panel: %pe; check its power-supply, enable-gpios and HPD\n",
			ERR_PTR(ret));

	return ret;
}

static ktime_t vled_off_at(struct auo_lines *lines)
{
	if (auo_is_wired(lines, AUO_VLED))
		return auo_last_edge(lines, AUO_VLED, AUO_LOW).settled;

	/* An external backlight may have its own VLED, which starts to fall when it turns off. */
	return ktime_add_ms(auo_last_edge(lines, AUO_PWM, AUO_LOW).latest,
			    lines->desc->max_ramp_ms);
}

/**
 * auo_power_off() - turn the panel's inputs off, and then VDD
 * @power: the logic supply
 *
 * Continues if a line fails to switch. The next call tries that line again.
 */
void auo_power_off(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	bool held = lines->line[AUO_VDD].held;
	int ret;

	set_aux_powered(power, false);
	auo_line_set(lines, AUO_SELFTEST, false);
	auo_line_set(lines, AUO_OVERDRIVE, false);

	/* VLED must not be present without VDD. */
	if (auo_power_is_on(power))
		auo_sleep_until(vled_off_at(lines));

	auo_line_set(lines, AUO_ENABLE, false);
	ret = auo_line_set(lines, AUO_VDD, false);
	if (!ret && held && auo_power_is_on(power))
		auo_warn_shared_vdd(lines, "VDD stays on after the panel has released it");
}

/**
 * auo_power_sync_state() - update what depends on VDD, after VDD has been read back
 * @power: the logic supply
 *
 * Call this at probe and after system sleep.
 */
void auo_power_sync_state(struct auo_power *power)
{
	struct auo_lines *lines = power->lines;
	bool on = auo_power_is_on(power);

	/* Even a supply that is always on may have risen just now, so restart its delays. */
	if (!auo_power_can_switch(power))
		auo_line_reset_state(lines, AUO_VDD, AUO_UNWIRED);

	set_aux_powered(power, on && (lines->line[AUO_VDD].held || !auo_is_wired(lines, AUO_VDD)));
	if (power->hpd_gpio || host_senses_hpd(power))
		auo_line_reset_state(lines, AUO_HPD, on ? AUO_UNKNOWN : AUO_LOW);
}

/**
 * auo_power_restore() - restart the off-time after hibernation
 * @power: the logic supply
 *
 * The kernel that loaded the image may have had the panel on until just now.
 */
void auo_power_restore(struct auo_power *power)
{
	power->restored = true;

	if (auo_is_low(power->lines, AUO_VDD))
		auo_line_reset_state(power->lines, AUO_VDD, AUO_LOW);
	if (auo_is_low(power->lines, AUO_ENABLE))
		auo_line_reset_state(power->lines, AUO_ENABLE, AUO_LOW);
}
