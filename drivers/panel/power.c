// SPDX-License-Identifier: GPL-2.0-only
/* The panel's logic supply: the off-time, VDD, the enable GPIO and HPD. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>

#include <drm/display/drm_dp_helper.h>

#include "panel.h"

#define HPD_TRIES	3

bool auo_is_powered(const struct auo_panel *p)
{
	return auo_line_is_on(p, AUO_VDD) && auo_line_passes(p, AUO_ENABLE);
}

/* Makes AUX transfers to an unpowered panel fail at once, not time out. */
void auo_tell_aux(struct auo_panel *p, bool powered)
{
	if (AUO_HAS_AUX_BUS && p->aux)
		drm_dp_dpcd_set_powered(p->aux, powered);
}

/* The enable GPIO may be a load switch, so the later edge of the two counts. */
static ktime_t supply_edge(const struct auo_panel *p, bool on)
{
	return max(p->lines.line[AUO_VDD].edge[on],
		   p->lines.line[AUO_ENABLE].edge[on]);
}

static bool host_senses_hpd(const struct auo_panel *p)
{
	return !p->no_hpd && p->aux && p->aux->wait_hpd_asserted;
}

bool auo_can_sense_hpd(const struct auo_panel *p)
{
	return p->hpd || p->hpd_is_late || host_senses_hpd(p);
}

/* Always the whole time: the host may have to wake up before it can look. */
static int ask_host_for_hpd(struct auo_panel *p)
{
	return p->aux->wait_hpd_asserted(p->aux, p->desc->delays[AUO_VDD_TO_HPD].max_ms * 1000);
}

static int read_hpd(void *gpio)
{
	return gpiod_get_value_cansleep(gpio);
}

static int wait_until_hpd(struct auo_panel *p, struct gpio_desc *gpio, ktime_t deadline)
{
	int ret;

	if (gpio) {
		ret = auo_poll(read_hpd, gpio, deadline) ?: -ETIMEDOUT;
		ret = min(ret, 0);
	} else if (host_senses_hpd(p)) {
		ret = ask_host_for_hpd(p);
	} else {
		auo_sleep_until(deadline);
		return 0;
	}

	if (!ret)
		auo_line_note(p, AUO_HPD, true);

	return ret;
}

static int wait_for_hpd(struct auo_panel *p)
{
	unsigned int max_ms = p->desc->delays[AUO_VDD_TO_HPD].max_ms;
	ktime_t deadline = ktime_add_ms(supply_edge(p, true), max_ms);
	struct gpio_desc *gpio;
	int ret;

	if (!max_ms)
		return 0;

	if (!p->hpd_is_late)
		return wait_until_hpd(p, p->hpd, deadline);

	/* A provider that came after us may also go before us, so only borrow. */
	gpio = gpiod_get(p->dev, "hpd", GPIOD_IN);
	if (IS_ERR(gpio))
		return wait_until_hpd(p, NULL, deadline);

	ret = wait_until_hpd(p, gpio, deadline);
	gpiod_put(gpio);

	return ret;
}

static int try_power_on(struct auo_panel *p)
{
	int ret;

	if (!auo_is_powered(p))
		auo_sleep_until(ktime_add_ms(supply_edge(p, false),
					     p->desc->delays[AUO_OFF_TIME].min_ms));

	ret = auo_line_set(p, AUO_VDD, true);
	if (ret)
		return ret;

	ret = auo_line_set(p, AUO_ENABLE, true);
	if (ret)
		return ret;

	auo_tell_aux(p, true);

	return wait_for_hpd(p);
}

/* Returns with the panel ready for video, or with everything off. */
int auo_power_on(struct auo_panel *p)
{
	unsigned int tries = 0;
	int ret;

	if (p->unbound)
		return -ENODEV;

	/*
	 * The bootloader's picture must stay, whatever the answer. But some
	 * hosts, such as mtk_dp, read the panel's capabilities only in this call.
	 */
	if (p->enabled) {
		if (host_senses_hpd(p))
			ask_host_for_hpd(p);
		return 0;
	}

	do {
		ret = try_power_on(p);
		if (!ret)
			return 0;

		auo_power_off(p);
	} while (ret == -ETIMEDOUT && auo_is_edp(p) && ++tries < HPD_TRIES);

	if (tries == HPD_TRIES)
		dev_err(p->dev, "HPD did not rise within %u ms of VDD, in %u tries\n",
			p->desc->delays[AUO_VDD_TO_HPD].max_ms, tries);
	else
		dev_err(p->dev, "cannot power the panel: %pe\n", ERR_PTR(ret));

	return ret;
}

/* Carries on past a line that will not move; the next call tries it again. */
void auo_power_off(struct auo_panel *p)
{
	auo_tell_aux(p, false);
	auo_line_set(p, AUO_SELFTEST, false);
	auo_line_set(p, AUO_OVERDRIVE, false);
	auo_line_set(p, AUO_ENABLE, false);
	auo_line_set(p, AUO_VDD, false);
	auo_line_note(p, AUO_HPD, false);
}
