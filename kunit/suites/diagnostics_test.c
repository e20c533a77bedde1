// SPDX-License-Identifier: GPL-2.0-only
/* debugfs, the tracepoint, and the overdrive and self-test pins */

#include "../fixture/fixture.h"

static void status_shows_panel_and_lines(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b154ew01, .unwired = BIT(SIM_VLED)));
	const char *status = shell(test, CAT_STATUS);

	expect_text(test, status, "model: B154EW01\nedid: not read yet\nmodes: table\nVDD: off\n");

	switch_on(test, board);
	status = shell(test, CAT_STATUS);
	expect_text(test, status, "edid: AUO 0x1c74 \"B154EW1\"\nmodes: EDID\nVDD: on\n");
	expect_text(test, status, "VLED: not wired\nPWM: on\nLED_EN: on\nLIGHT: on\n");
}

static void status_shows_source_of_modes(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b173hw02, .has_panel_timing = true));

	sim_set_panel_timing(board, &board->config.sheet->modes[1]);
	start(test, board);
	sim_display_probe_modes(board);
	expect_text(test, shell(test, CAT_STATUS),
		    "edid: absent or invalid\nmodes: panel-timing, then table\n");
}

static void status_shows_limit_of_each_interval(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value };
	struct sim_board *board = enabled_board(test, &config);
	const char *status, *line;
	char text[40];
	int rule;

	/* The first off-time started before the driver probed, so it is not measured. */
	switch_off(test, board);
	switch_on(test, board);
	switch_off(test, board);
	status = shell(test, CAT_STATUS);
	KUNIT_EXPECT_NULL(test, strstr(status, "BREACH"));

	for (rule = 0; rule < NUM_TIMED_RULES; rule++) {
		const struct limit *limit = &config.sheet->limits[rule];

		if (!limit->name)
			continue;

		snprintf(text, sizeof(text), "\n  %s ", limit->name);
		line = strstr(status, text);
		KUNIT_ASSERT_NOT_NULL_MSG(test, line, "no %s in:\n%s", limit->name, status);

		if (limit->max_ms == NO_MAX)
			snprintf(text, sizeof(text), ": limit %d ms or more,", limit->min_ms);
		else
			snprintf(text, sizeof(text), ": limit %d to %d ms,", limit->min_ms,
				 limit->max_ms);
		KUNIT_EXPECT_PTR_EQ_MSG(test, strstr(line, text), strchr(line, ':'), "%s", line);
	}
}

static void status_shows_violation_by_controller(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b154ew01, .no_display = true));
	struct drm_panel *panel = panel_of(test, board);
	const char *status;

	allow_violation(test, VDD_TO_VIDEO);
	drm_panel_prepare(panel);
	sim_sleep_ms(70);
	sim_set(board, SIM_VIDEO, true);
	drm_panel_enable(panel);
	KUNIT_ASSERT_TRUE(test, sim_wait_for_backlight(board));

	status = shell(test, CAT_STATUS);
	expect_text(test, status, "T2  VDD on to VIDEO on: limit 0 to 50 ms, measured 80.");
	expect_text(test, status, "margin -30.");
	expect_text(test, status, " ms POSSIBLE BREACH\n");
	expect_text(test, status, "limit 200 ms or more, measured 200.");

	drm_panel_disable(panel);
	sim_set(board, SIM_VIDEO, false);
}

static void trace_contains_every_edge(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b156zan03));
	const char *trace;
	unsigned int i;
	char text[96];

	shell(test, "cd /sys/kernel/tracing; echo >trace; echo 1 >events/auo_panel/enable");
	switch_on(test, board);
	switch_off(test, board);
	trace = shell(test, "cd /sys/kernel/tracing; echo 0 >events/auo_panel/enable; cat trace");

	KUNIT_EXPECT_EQ(test, board->num_edges, 18);
	for (i = 0; i < board->num_edges; i++) {
		const struct sim_edge *edge = &board->edges[i];
		const char *event;
		s64 ns;

		snprintf(text, sizeof(text),
			 "panel=aux-slot0:edp model=B156ZAN03.4 line=%s level=%d boottime_ns=",
			 sim_line_names[edge->line], edge->level);
		event = strstr(trace, text);
		KUNIT_ASSERT_NOT_NULL_MSG(test, event, "%s", text);
		if (sscanf(event + strlen(text), "%lld\n", &ns) != 1)
			ns = 0;
		KUNIT_EXPECT_LT(test, abs(ns - edge->at), NSEC_PER_MSEC);
	}
}

static void overdrive_is_high_while_panel_is_on(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b156zan03));

	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_OVERDRIVE));
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_SELFTEST));
	switch_off(test, board);
}

static void selftest_follows_debugfs_while_powered(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value };
	struct sim_board *board = started_board(test, &config);

	if (!config.sheet->selftest) {
		KUNIT_EXPECT_STREQ(test, shell(test, "ls " DEBUGFS "*"), "status\n");
		return;
	}

	KUNIT_EXPECT_STREQ(test, shell(test, "cd " DEBUGFS "*; echo 1 >selftest; cat selftest"),
			   "1\n");
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);

	switch_on(test, board);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_SELFTEST));
	switch_off(test, board);

	switch_on(test, board);
	shell(test, "cd " DEBUGFS "*; echo 0 >selftest; ! echo 2 >selftest");
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_SELFTEST));
	KUNIT_EXPECT_EQ(test, logged(test, "selftest is 2, allowed 0 or 1"), 1);
}

static struct kunit_case diagnostics_cases[] = {
	KUNIT_CASE(status_shows_panel_and_lines),
	KUNIT_CASE(status_shows_source_of_modes),
	KUNIT_CASE_PARAM(status_shows_limit_of_each_interval, each_panel),
	KUNIT_CASE(status_shows_violation_by_controller),
	KUNIT_CASE(trace_contains_every_edge),
	KUNIT_CASE(overdrive_is_high_while_panel_is_on),
	KUNIT_CASE_PARAM(selftest_follows_debugfs_while_powered, each_panel),
	{ }
};

BOARD_SUITE(diagnostics, diagnostics_cases);
