// SPDX-License-Identifier: GPL-2.0-only
/* A generic PWM that can have the quirks of real ones */

#include <linux/pm.h>

#include "part.h"
#include "parts.h"

static struct sim_board *board_of(struct pwm_chip *chip)
{
	return sim_board_of(pwmchip_parent(chip));
}

/* Returns the time in each period for which the panel's pin is high. */
static u64 duty_at_panel(const struct sim_board *board, const struct pwm_state *state)
{
	bool inversed = state->polarity == PWM_POLARITY_INVERSED;
	u64 high = inversed ? state->period - state->duty_cycle : state->duty_cycle;

	if (!state->enabled) {
		switch (board->config.pwm_idle) {
		case SIM_PWM_INACTIVE:
			return 0;
		case SIM_PWM_FLOATS_HIGH:
			return state->period;
		case SIM_PWM_FREEZES:
			return board->duty_ns ? state->period : 0;
		case SIM_PWM_IGNORES_POLARITY:
			high = 0;
		}
	}

	return board->config.pwm_inverted ? state->period - high : high;
}

void sim_pwm_init(struct sim_board *board)
{
	u64 period = board->config.pwm == SIM_PWM_EC ? SIM_EC_SCALE : NSEC_PER_MSEC;

	board->pwm = (struct pwm_state){
		.period = period,
		.duty_cycle = board->config.boot_duty_ns * period / NSEC_PER_MSEC,
		.polarity = board->config.pwm_inverted ? PWM_POLARITY_INVERSED :
							 PWM_POLARITY_NORMAL,
		.enabled = board->config.boot_high & BIT(SIM_PWM),
	};
	board->duty_ns = duty_at_panel(board, &board->pwm);
}

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *requested)
{
	struct sim_board *board = board_of(chip);
	u32 steps = board->config.pwm_steps;
	struct pwm_state state = *requested;
	u64 duty;
	int ret;

	if (board->config.pwm == SIM_PWM_EC && state.period != SIM_EC_SCALE)
		return -EINVAL;
	if (board->config.pwm_refuses_zero && state.enabled && !state.duty_cycle)
		return -EINVAL;
	if (steps)
		state.duty_cycle = state.duty_cycle * steps / state.period * state.period / steps;

	sim_check_pwm_setting(board);
	duty = duty_at_panel(board, &state);

	/* pwm-backlight discards the PWM's errors, so do not inject one that nobody sees. */
	if (board->config.backlight == SIM_BL_EXTERNAL_PWM &&
	    board->calls + 1 == board->failing_call)
		board->calls++;

	ret = sim_drive(board, SIM_PWM, duty_at_panel(board, requested));
	if (ret)
		return ret;

	board->pwm = state;
	board->duty_ns = duty;
	board->pwm_since = ktime_get_boottime();
	board->pwm_applies++;

	/* The driver may correct a coarse PWM within the period, so that is checked later. */
	if (!steps && board->config.pwm != SIM_PWM_EC)
		checker_pwm(&board->checker, duty, state.period);

	return 0;
}

static int sim_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
			     struct pwm_state *state)
{
	struct sim_board *board = board_of(chip);
	int enabled = sim_read_back(&board->config, SIM_READ_PWM, board->pwm.enabled, true);

	if (enabled < 0)
		return enabled;

	*state = board->pwm;
	state->enabled = enabled;
	state->duty_cycle = sim_read_back(&board->config, SIM_READ_PWM, state->duty_cycle,
					  state->period);
	if (board->pwm_reads_zero)
		state->duty_cycle = 0;

	return 0;
}

static int sim_pwm_request(struct pwm_chip *chip, struct pwm_device *pwm)
{
	if (sim_call_fails(board_of(chip)))
		return -EIO;

	board_of(chip)->num_requested++;
	return 0;
}

static void sim_pwm_free(struct pwm_chip *chip, struct pwm_device *pwm)
{
	board_of(chip)->num_requested--;
}

static const struct pwm_ops sim_pwm_ops = {
	.request = sim_pwm_request,
	.free = sim_pwm_free,
	.apply = sim_pwm_apply,
	.get_state = sim_pwm_get_state,
};

static const struct pwm_ops sim_write_only_pwm_ops = {
	.request = sim_pwm_request,
	.free = sim_pwm_free,
	.apply = sim_pwm_apply,
};

static int sim_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	if (sim_board_of(&pdev->dev)->config.pwm == SIM_PWM_WRITE_ONLY)
		chip->ops = &sim_write_only_pwm_ops;
	else
		chip->ops = &sim_pwm_ops;

	return devm_pwmchip_add(&pdev->dev, chip);
}

static int sim_pwm_suspend(struct device *dev)
{
	return sim_board_of(dev)->pwm.enabled ? -EBUSY : 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_pwm_pm, sim_pwm_suspend, NULL);

SIM_PART_DRIVER(pwm, &sim_pwm_pm);
