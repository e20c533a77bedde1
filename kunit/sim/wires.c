// SPDX-License-Identifier: GPL-2.0-only
/* Records the edges on the board's lines, and models how the panel reacts to them. */

#include <linux/delay.h>
#include <linux/export.h>

#include "wires.h"

void sim_sleep_us(unsigned long us)
{
	usleep_range(us, us + 1);
}
EXPORT_SYMBOL_GPL(sim_sleep_us);

static void record(struct sim_board *board, int line, bool level)
{
	unsigned long flags;
	ktime_t now;

	if (sim_is_high(board, line) == level)
		return;

	now = ktime_get_boottime();

	spin_lock_irqsave(&board->lock, flags);
	if (board->num_edges < SIM_MAX_EDGES)
		board->edges[board->num_edges] = (struct sim_edge){ now, line, level };
	board->num_edges++;
	if (level)
		board->rises[line]++;
	board->edge_count[line]++;
	checker_edge(&board->checker, line, level, now);
	spin_unlock_irqrestore(&board->lock, flags);
}

static bool backlight_is_on(struct sim_board *board)
{
	if (board->backlight_is_on)
		return board->backlight_is_on(board);

	return sim_is_high(board, SIM_PWM) && sim_is_high_or_tied(board, SIM_VLED) &&
	       sim_is_high_or_tied(board, SIM_LED_EN);
}

void sim_update_backlight(struct sim_board *board)
{
	bool was_on = sim_is_high(board, SIM_BACKLIGHT);

	record(board, SIM_BACKLIGHT, backlight_is_on(board));
	if (!was_on && sim_shows_image(board))
		board->images_shown++;
}

static enum hrtimer_restart raise_hpd(struct hrtimer *timer)
{
	record(container_of(timer, struct sim_board, hpd_timer), SIM_HPD, true);

	return HRTIMER_NORESTART;
}

static void follow_power(struct sim_board *board)
{
	if (!sim_is_powered(board)) {
		hrtimer_cancel(&board->hpd_timer);
		record(board, SIM_HPD, false);
		board->link.training = SIM_UNTRAINED;
	} else if (board->hpd_failures) {
		board->hpd_failures--;
	} else if (board->config.sheet->link == EDP) {
		hrtimer_start(&board->hpd_timer, ms_to_ktime(board->hpd_ms), HRTIMER_MODE_REL);
	}
}

void sim_set(struct sim_board *board, int line, bool level)
{
	bool was_powered = sim_is_powered(board);

	if (board->config.unwired & BIT(line))
		return;

	record(board, line, level);

	if (sim_is_powered(board) != was_powered)
		follow_power(board);

	sim_update_backlight(board);
}
EXPORT_SYMBOL_GPL(sim_set);

/* Checks the current PWM setting. One that lasts less than a period never reaches the pin. */
void sim_check_pwm_setting(struct sim_board *board)
{
	u64 period = board->config.pwm == SIM_PWM_EC ? NSEC_PER_MSEC : board->pwm.period;

	if (board->pwm_applies && ktime_get_boottime() - board->pwm_since >= period)
		checker_pwm(&board->checker, board->duty_ns * period / board->pwm.period, period);
}
EXPORT_SYMBOL_GPL(sim_check_pwm_setting);

/* Sets the waveform of a PWM whose calls are not subject to fault injection. */
void sim_set_waveform(struct sim_board *board, u64 duty_ns, u64 period_ns)
{
	sim_check_pwm_setting(board);
	board->pwm.period = period_ns;
	board->duty_ns = duty_ns;
	board->pwm_since = ktime_get_boottime();
	board->pwm_applies++;
	sim_set(board, SIM_PWM, duty_ns);
}

/* A parallel bus carries pixels while the CRTC runs. DSI also needs the encoder to be on. */
void sim_update_video(struct sim_board *board)
{
	bool parallel = board->config.bridge && !sim_is_on_dsi(&board->config);

	sim_set(board, SIM_VIDEO, (parallel ? board->crtc_is_on : board->encoder_is_on) &&
		board->chip.runs && board->chip.output);
}

/* Stops the video without telling the panel driver, as a reset or a gated clock does. */
void sim_stop_boot_video(struct sim_board *board)
{
	board->crtc_is_on = false;
	board->encoder_is_on = false;
	sim_update_video(board);
}
EXPORT_SYMBOL_GPL(sim_stop_boot_video);

/* Fault injection: a supplier calls this once in each operation that can fail. */
bool sim_call_fails(struct sim_board *board)
{
	return board->consumer != current && ++board->calls == board->failing_call;
}

int sim_drive(struct sim_board *board, int line, bool level)
{
	if (sim_call_fails(board) || (board->stuck & BIT(line)))
		return -EIO;

	sim_set(board, line, level);
	if (board->call_us)
		sim_sleep_us(board->call_us);

	return 0;
}

/* Discards the edges and violations recorded so far. */
void sim_restart_record(struct sim_board *board)
{
	const struct sim_config *config = &board->config;
	u32 specified_us = min_not_zero(config->startup_us, (u32)SIM_SLOW_US);

	checker_init(&board->checker, config->sheet, config->unwired, board->checker.high,
		     ktime_get_boottime());
	board->checker.ramp = (config->ramp_us ?: specified_us) * NSEC_PER_USEC;
	board->checker.vled_is_shared = config->vled == SIM_SHARED;
	board->num_edges = 0;
}
EXPORT_SYMBOL_GPL(sim_restart_record);

void sim_wires_init(struct sim_board *board)
{
	spin_lock_init(&board->lock);
	hrtimer_setup(&board->hpd_timer, raise_hpd, CLOCK_BOOTTIME, HRTIMER_MODE_REL);
	board->hpd_ms = SIM_HPD_MS;
	board->checker.high = board->config.boot_high & ~board->config.unwired;
}

/* Derives the remaining lines from the parts' initial state, then starts checking. */
void sim_wires_start(struct sim_board *board)
{
	__assign_bit(SIM_PWM, &board->checker.high, board->duty_ns);
	__assign_bit(SIM_BACKLIGHT, &board->checker.high, backlight_is_on(board));
	if (board->config.sheet->link == EDP && sim_is_powered(board))
		board->checker.high |= BIT(SIM_HPD);

	sim_restart_record(board);
}
