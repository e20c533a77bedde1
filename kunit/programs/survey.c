// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tries many wirings in one boot. Write a wiring to the debugfs file auo-survey,
 * then read the result: "refused" if the probe failed, "dark" if there was no
 * image, or else "lit". The names of any violated rules follow.
 *
 * The wiring may be followed by "@" and a panel-timing: the clock in kHz, then the
 * active size, front porch, sync and back porch, first horizontal and then
 * vertical. The result is "ignored" if that is not the driver's preferred mode.
 */

#include <linux/backlight.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>

#include "../sim/board.h"

/* Longer than every limit, so that a violation of a maximum time is detected */
#define IDLE_MS		1500
#define GLITCH_MS	50

static char outcome[160];

static struct backlight_device *get_backlight(struct sim_board *board)
{
	struct device_node *np = of_parse_phandle(board->panel_np, "backlight", 0);
	struct backlight_device *bd = np ? of_find_backlight_by_node(np) : NULL;

	of_node_put(np);

	return bd ?: backlight_device_get_by_name(dev_name(sim_panel_device(board)));
}

static void try_levels(struct sim_board *board)
{
	struct backlight_device *bd = get_backlight(board);

	if (!bd)
		return;

	backlight_device_set_brightness(bd, 1);
	sim_sleep_ms(IDLE_MS);
	backlight_device_set_brightness(bd, 0);
	sim_sleep_ms(IDLE_MS);
	backlight_device_set_brightness(bd, bd->props.max_brightness);
	put_device(&bd->dev);
}

/* Returns whether the commit worked and, when turning on, video and any backlight are on. */
static bool switch_display(struct sim_board *board, bool on, unsigned int ms)
{
	if (sim_display_switch(board, on))
		return false;

	sim_sleep_ms(ms);

	return !on || (sim_is_high(board, SIM_VIDEO) &&
		       (sim_is_high(board, SIM_BACKLIGHT) ||
			board->config.backlight == SIM_BL_NONE));
}

/* Only a long @off_ms guarantees a cold power-up, because VDD may have been on at boot. */
static bool cycle_display(struct sim_board *board, unsigned int off_ms)
{
	return switch_display(board, false, off_ms) && switch_display(board, true, IDLE_MS);
}

/*
 * The other consumer keeps the rails on while the display turns on and off, and
 * then releases them briefly.
 */
static bool try_other_consumer(struct sim_board *board)
{
	bool works;

	sim_consumer_switch(board, true);
	sim_sleep_ms(IDLE_MS);
	works = switch_display(board, true, IDLE_MS) && switch_display(board, false, IDLE_MS);

	sim_consumer_switch(board, false);
	sim_sleep_ms(GLITCH_MS);
	sim_consumer_switch(board, true);
	sim_sleep_ms(GLITCH_MS);
	sim_consumer_switch(board, false);

	return works;
}

static const char *try_board(struct sim_board *board)
{
	struct device *panel;

	/* The regulators probe well before the panel's module loads. */
	sim_add_up_to(board, SIM_PART_BACKLIGHT);
	sim_sleep_ms(IDLE_MS);
	sim_add_up_to(board, SIM_PART_PANEL);

	panel = sim_panel_device(board);
	if (!panel || !panel->driver)
		return "refused";

	if (!switch_display(board, true, IDLE_MS))
		return "dark";

	try_levels(board);
	if (!cycle_display(board, 0) || !cycle_display(board, IDLE_MS) ||
	    !switch_display(board, false, IDLE_MS))
		return "dark";

	return sim_shared_lines(board) && !try_other_consumer(board) ? "dark" : "lit";
}

static bool parse_timing(struct timing *t, const char *text)
{
	return sscanf(text, "%d,%d,%d,%d,%d,%d,%d,%d,%d", &t->khz,
		      &t->horizontal[0], &t->horizontal[1], &t->horizontal[2], &t->horizontal[3],
		      &t->vertical[0], &t->vertical[1], &t->vertical[2], &t->vertical[3]) == 9;
}

static bool prefers(struct sim_board *board, const struct timing *t)
{
	const struct drm_display_mode *mode =
		list_first_entry(&board->connector->modes, struct drm_display_mode, head);
	const int *h = t->horizontal, *v = t->vertical;

	return mode->clock == t->khz &&
	       mode->htotal == h[0] + h[1] + h[2] + h[3] &&
	       mode->vtotal == v[0] + v[1] + v[2] + v[3];
}

static int try_wiring(char *text)
{
	const char *wiring = strsep(&text, "@");
	struct sim_config config;
	struct sim_board *board;
	struct timing timing;
	const char *result, *violations = "";
	char rules[128];

	if (sim_parse_wiring(&config, wiring) || (text && !parse_timing(&timing, text)))
		return -EINVAL;

	/* Only the platform device's node has a panel-timing child. */
	config.has_panel_timing = text;
	config.platform_edp |= config.has_panel_timing;
	board = sim_create(&config);
	if (!board)
		return -ENODEV;

	if (text)
		sim_set_panel_timing(board, &timing);

	pr_info("auo-survey: %s\n", wiring);
	result = try_board(board);
	if (text && !strcmp(result, "lit") && !prefers(board, &timing))
		result = "ignored";

	sim_check_pwm_setting(board);
	checker_idle(&board->checker, ktime_get_boottime());
	if (board->checker.violated)
		violations = checker_list_violations(&board->checker, rules, sizeof(rules));
	snprintf(outcome, sizeof(outcome), "%s %s\n", result, violations);
	sim_destroy(board);

	return 0;
}

static ssize_t control_write(struct file *file, const char __user *from, size_t len, loff_t *pos)
{
	char *wiring = memdup_user_nul(from, min(len, PAGE_SIZE));
	int ret;

	if (IS_ERR(wiring))
		return PTR_ERR(wiring);

	ret = try_wiring(strim(wiring));
	kfree(wiring);

	return ret ? ret : len;
}

static ssize_t control_read(struct file *file, char __user *to, size_t len, loff_t *pos)
{
	return simple_read_from_buffer(to, len, pos, outcome, strlen(outcome));
}

static const struct file_operations control_fops = {
	.owner = THIS_MODULE,
	.write = control_write,
	.read = control_read,
};

static int __init survey_init(void)
{
	return PTR_ERR_OR_ZERO(debugfs_create_file("auo-survey", 0600, NULL, NULL, &control_fops));
}
module_init(survey_init);

MODULE_DESCRIPTION("Tries wirings on the simulated board, for the test of check-board");
MODULE_LICENSE("GPL");
