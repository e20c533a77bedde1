// SPDX-License-Identifier: GPL-2.0-only
/* Reads the EDID, and powers the panel for that only if it has to. */

#include <linux/iopoll.h>

#include <drm/drm_edid.h>

#include "edid.h"
#include "sequence.h"
#include "wait.h"

/* How long an eDP panel stays powered for the modeset that follows get_modes */
#define FIRST_MODESET_MS	2000

/* A VDD pulse ends this long before T2 (VDD on to video), to allow for latency. */
#define PULSE_MARGIN_MS		8

/* The time to read one EDID block at 100 kHz */
#define READ_MS			12

struct edid_read {
	struct work_struct work;
	struct i2c_adapter *ddc;
	struct drm_connector *connector;
	const struct drm_edid *edid;
};

static void read_now(struct work_struct *work)
{
	struct edid_read *read = container_of(work, struct edid_read, work);

	read->edid = drm_edid_read_ddc(read->connector, read->ddc);
}

/*
 * Powers an LVDS panel briefly, without video. A worker does the read while this
 * thread watches the time, so that VDD turns off within T2 even if the bus hangs.
 */
static void read_with_vdd_pulse(struct auo_sequence *seq, struct edid_read *read)
{
	unsigned int ms = seq->lines.desc->delays[AUO_VDD_TO_VIDEO].max_ms - PULSE_MARGIN_MS;
	struct auo_lines *lines = &seq->lines;
	bool had_vdd = !auo_is_low(lines, AUO_VDD);
	ktime_t deadline;
	s64 left_us;
	bool busy;

	if (auo_rise_time(lines, AUO_VDD) > ms_to_ktime(ms - READ_MS))
		return;

	/* If regulator_enable() waited for the off-time, we would not know when VDD rose. */
	auo_power_wait_off_time(&seq->power);
	if (auo_power_on(&seq->power))
		return;

	queue_work(system_highpri_wq, &read->work);
	deadline = ktime_add_ms(auo_last_edge(lines, AUO_SUPPLY, AUO_HIGH).earliest, ms);
	left_us = ktime_us_delta(deadline, ktime_get_boottime());
	if (left_us > 0)
		readx_poll_timeout(work_busy, &read->work, busy, !busy, AUO_POLL_US, left_us);

	/* A load switch that reads wrongly may have been on all along, with video running. */
	if (had_vdd && test_bit(AUO_ENABLE, &lines->warned)) {
		auo_line_reset_state(lines, AUO_VIDEO, AUO_UNKNOWN);
		seq->state = AUO_BOOT_VIDEO;
	} else {
		auo_power_off(&seq->power);
	}
}

static void read_lvds(struct auo_sequence *seq, struct edid_read *read)
{
	/* If VEDID, the EEPROM's own supply, is always on, the read needs no VDD. */
	if (drm_probe_ddc(read->ddc)) {
		read_now(&read->work);
		return;
	}

	INIT_WORK_ONSTACK(&read->work, read_now);

	mutex_lock(&seq->lock);
	if (seq->state == AUO_OFF && !auo_power_is_on(&seq->power))
		read_with_vdd_pulse(seq, read);
	else if (seq->state != AUO_REMOVED)
		queue_work(system_highpri_wq, &read->work);
	mutex_unlock(&seq->lock);

	flush_work(&read->work);
	destroy_work_on_stack(&read->work);
}

/* The panel stays powered for a while, which saves the next modeset a whole off-time. */
static void read_edp(struct auo_sequence *seq, struct edid_read *read)
{
	guard(mutex)(&seq->lock);
	if (seq->state == AUO_REMOVED)
		return;

	/* After an error the panel may still have VDD, and then the read is worth trying. */
	if (auo_power_on(&seq->power) && !auo_power_is_on(&seq->power))
		return;

	read_now(&read->work);
	if (seq->state == AUO_OFF)
		auo_release_power(seq, FIRST_MODESET_MS);
}

/**
 * auo_edid_read() - read the panel's EDID
 * @seq: the sequence, to power the panel if needed; its lock must not be held
 * @ddc: the bus that has the EDID
 * @connector: the connector
 *
 * Return: a valid EDID, which the caller must free, or NULL.
 */
const struct drm_edid *auo_edid_read(struct auo_sequence *seq, struct i2c_adapter *ddc,
				     struct drm_connector *connector)
{
	struct edid_read read = { .ddc = ddc, .connector = connector };

	if (auo_is_edp(seq->lines.desc))
		read_edp(seq, &read);
	else
		read_lvds(seq, &read);

	return read.edid;
}
