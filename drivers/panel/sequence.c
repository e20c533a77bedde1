// SPDX-License-Identifier: GPL-2.0-only
/*
 * The order of power, video and light, for every caller: DRM, system sleep,
 * unbinding and the EDID reader. Any call is safe in any state.
 */

#include <linux/backlight.h>
#include <linux/device.h>

#include "panel.h"

/* How long an eDP panel stays powered for the modeset that follows get_modes */
#define LINGER_MS	2000

/* What a pulse leaves of its limit, for waking up and for slow suppliers */
#define PULSE_MARGIN_MS	8

static int light_on(struct auo_panel *p)
{
	int ret;

	if (p->led.pwm)
		return auo_led_allow(p, true);

	if (!p->backlight)
		return 0;

	auo_wait(p, AUO_VIDEO_TO_LIGHT);
	ret = backlight_enable(p->backlight);

	/* One that failed may be lit too, and is switched off like any other. */
	auo_line_note(p, AUO_LIGHT, true);
	if (ret)
		dev_err(p->dev, "cannot switch the backlight on: %pe\n", ERR_PTR(ret));

	return ret;
}

static void light_off(struct auo_panel *p)
{
	unsigned int tries = AUO_TRIES;
	int ret;

	if (p->led.pwm) {
		auo_led_allow(p, false);
		return;
	}

	if (!auo_line_is_on(p, AUO_LIGHT))
		return;

	do {
		ret = backlight_disable(p->backlight);
	} while (ret && --tries);

	auo_line_note(p, AUO_LIGHT, false);
	if (ret)
		dev_err(p->dev, "cannot switch the backlight off: %pe\n", ERR_PTR(ret));
}

/* Returns when video may stop. */
static void go_dark(struct auo_panel *p)
{
	light_off(p);

	if (auo_line_is_on(p, AUO_VIDEO))
		auo_wait(p, AUO_DARK_TO_VIDEO_OFF);

	auo_line_note(p, AUO_VIDEO, false);
	p->enabled = false;
}

static void shut_down(struct auo_panel *p)
{
	cancel_delayed_work(&p->linger);
	go_dark(p);
	auo_power_off(p);
	p->prepared = false;
}

static int start_up(struct auo_panel *p)
{
	int ret;

	/* A panel that the bootloader lit is enabled before it is prepared. */
	ret = auo_power_on(p);
	if (ret || p->enabled)
		return ret;

	ret = auo_line_set(p, AUO_OVERDRIVE, true);
	if (!ret)
		ret = auo_line_set(p, AUO_SELFTEST, p->selftest);
	if (ret)
		auo_power_off(p);

	return ret;
}

int auo_prepare(struct auo_panel *p)
{
	int ret = 0;

	mutex_lock(&p->lock);
	cancel_delayed_work(&p->linger);

	if (!p->prepared)
		ret = start_up(p);

	p->prepared = !ret;
	mutex_unlock(&p->lock);

	return ret;
}

int auo_enable(struct auo_panel *p)
{
	int ret = 0;

	mutex_lock(&p->lock);

	if (p->enabled)
		goto unlock;

	if (!p->prepared) {
		dev_err(p->dev, "not lighting a panel that is not prepared\n");
		ret = -EINVAL;
		goto unlock;
	}

	auo_line_note(p, AUO_VIDEO, true);
	p->enabled = true;

	if (!p->suspended)
		ret = light_on(p);

	/* DRM does not disable a panel whose enable failed. */
	if (ret)
		go_dark(p);
unlock:
	mutex_unlock(&p->lock);

	return ret;
}

void auo_disable(struct auo_panel *p)
{
	mutex_lock(&p->lock);
	if (!p->unbound)
		go_dark(p);
	mutex_unlock(&p->lock);
}

void auo_unprepare(struct auo_panel *p)
{
	mutex_lock(&p->lock);
	if (!p->unbound)
		shut_down(p);
	mutex_unlock(&p->lock);
}

/*
 * The controller has normally switched the panel off by now. If it is still
 * to come, VDD is left to it. Power that DRM never asked for is ours to end.
 */
void auo_suspend(struct auo_panel *p)
{
	mutex_lock(&p->lock);
	p->suspended = true;

	if (p->prepared)
		light_off(p);
	else
		shut_down(p);

	/* Some PWM drivers refuse to suspend while a channel is enabled. */
	auo_led_hold_pwm(p, false);
	mutex_unlock(&p->lock);
}

void auo_resume(struct auo_panel *p)
{
	mutex_lock(&p->lock);
	p->suspended = false;
	auo_led_hold_pwm(p, true);

	if (p->enabled && light_on(p))
		light_off(p);

	mutex_unlock(&p->lock);
}

int auo_set_selftest(struct auo_panel *p, bool on)
{
	int ret = 0;

	mutex_lock(&p->lock);

	if (p->prepared || p->enabled)
		ret = auo_line_set(p, AUO_SELFTEST, on);
	if (!ret)
		p->selftest = on;

	mutex_unlock(&p->lock);

	return ret;
}

static void end_linger(struct work_struct *work)
{
	struct auo_panel *p = container_of(work, struct auo_panel, linger.work);

	mutex_lock(&p->lock);
	if (!p->prepared)
		auo_power_off(p);
	mutex_unlock(&p->lock);
}

/*
 * Readies an eDP panel for AUX transfers. It may sit powered without video,
 * so it stays on for a while: that spares the next modeset a whole off-time.
 */
int auo_power_linger(struct auo_panel *p)
{
	bool was_powered;
	int ret = 0;

	mutex_lock(&p->lock);
	was_powered = auo_is_powered(p);

	if (!p->prepared)
		ret = auo_power_on(p);
	if (!ret && !was_powered)
		schedule_delayed_work(&p->linger, msecs_to_jiffies(LINGER_MS));

	mutex_unlock(&p->lock);

	return ret;
}

struct pulse {
	struct work_struct work;
	bool done;
	void (*job)(void *data);
	void *data;
};

static void run_pulse_job(struct work_struct *work)
{
	struct pulse *pulse = container_of(work, struct pulse, work);

	pulse->job(pulse->data);
	WRITE_ONCE(pulse->done, true);
}

static int pulse_is_done(void *data)
{
	struct pulse *pulse = data;

	return READ_ONCE(pulse->done);
}

/**
 * auo_power_pulse() - power an LVDS panel without video, briefly
 * @p: the panel
 * @job: what needs the power
 * @data: its argument
 *
 * The job runs in a worker while this thread watches the clock, so that VDD
 * goes off within T2 even if the job hangs on a dead bus.
 *
 * Return: 0 once the job has ended, -EBUSY if the panel is powered already,
 * or the error that kept it from being powered.
 */
int auo_power_pulse(struct auo_panel *p, void (*job)(void *data), void *data)
{
	unsigned int ms = p->desc->delays[AUO_VDD_TO_VIDEO].max_ms - PULSE_MARGIN_MS;
	struct pulse pulse = { .job = job, .data = data };
	ktime_t deadline;
	int ret = -EBUSY;

	INIT_WORK_ONSTACK(&pulse.work, run_pulse_job);

	mutex_lock(&p->lock);
	if (!auo_is_powered(p)) {
		/* A regulator's ramp counts, so start the clock before it. */
		auo_wait(p, AUO_OFF_TIME);
		deadline = ktime_add_ms(ktime_get_boottime(), ms);
		ret = auo_power_on(p);
	}
	if (!ret) {
		queue_work(system_highpri_wq, &pulse.work);
		auo_poll(pulse_is_done, &pulse, deadline);
		auo_power_off(p);
	}
	mutex_unlock(&p->lock);

	flush_work(&pulse.work);
	destroy_work_on_stack(&pulse.work);

	return ret;
}

void auo_sequence_init(struct auo_panel *p)
{
	mutex_init(&p->lock);
	mutex_init(&p->led.lock);
	spin_lock_init(&p->lines.lock);
	INIT_DELAYED_WORK(&p->linger, end_linger);
}

/* Switches everything off for good. The PWM stays at 0 %, which is surely dark. */
void auo_sequence_stop(struct auo_panel *p)
{
	mutex_lock(&p->lock);
	shut_down(p);
	p->unbound = true;
	mutex_unlock(&p->lock);

	cancel_delayed_work_sync(&p->linger);
}
