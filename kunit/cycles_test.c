// SPDX-License-Identifier: GPL-2.0-only
/* The datasheet's on/off test, with a second thread that dims and probes */

#include <linux/kthread.h>
#include <linux/module.h>

#include "fixture.h"

/* Short pauses land inside the waits; long ones outlast them. */
static void pause(struct rnd_state *random)
{
	static const u32 longest_us[] = { 1, 30000, 250000, 900000 };
	u32 us = below(random, longest_us[below(random, ARRAY_SIZE(longest_us))]);

	if (us)
		sim_sleep_us(us);
}

struct meddler {
	struct sim_board *board;
	struct backlight_device *bd;
	struct rnd_state random;
	unsigned int rounds, errors;
};

static int meddle(void *data)
{
	struct meddler *meddler = data;
	struct rnd_state *random = &meddler->random;
	u32 max = meddler->bd->props.max_brightness;

	while (!kthread_should_stop()) {
		u32 level = below(random, 4) ? 1 + below(random, max) : 0;

		meddler->errors += !!backlight_device_set_brightness(meddler->bd, level);
		if (!below(random, 4))
			meddler->errors += !sim_display_probe_modes(meddler->board);
		meddler->rounds++;
		pause(random);
	}

	return 0;
}

static void power_cycles_break_no_limit(struct kunit *test)
{
	unsigned long seed = (unsigned long)test->param_value;
	struct meddler *meddler = kunit_kzalloc(test, sizeof(*meddler), GFP_KERNEL);
	unsigned int wirings = 0, cycle, errors = 0;
	struct task_struct *thread;
	struct sim_board *board;
	struct rnd_state random;

	while (nth_wiring(wirings))
		wirings++;

	KUNIT_ASSERT_NOT_NULL(test, meddler);
	board = started_board(test, nth_wiring(seed % wirings));
	meddler->board = board;
	meddler->bd = backlight_of(test, board);
	prandom_seed_state(&random, seed);
	prandom_seed_state(&meddler->random, ~seed);

	thread = kthread_run(meddle, meddler, "auo-meddler");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, thread);

	for (cycle = 0; cycle < BATCH_SIZE; cycle++) {
		board->hpd_ms = below(&random, 200);
		errors += sim_display_switch(board, true) || !sim_is_powered(board);
		pause(&random);
		errors += sim_display_switch(board, false) || board->checker.high;
		pause(&random);
	}
	kthread_stop(thread);

	KUNIT_EXPECT_EQ(test, errors + meddler->errors, 0);
	KUNIT_EXPECT_GE(test, board->rises[SIM_VDD], BATCH_SIZE);
	KUNIT_EXPECT_GE(test, board->rises[SIM_LIGHT], BATCH_SIZE / 2);
	KUNIT_EXPECT_GE(test, meddler->rounds, BATCH_SIZE);
}

static struct kunit_case cycles_cases[] = {
	KUNIT_CASE_PARAM(power_cycles_break_no_limit, each_batch),
	{ }
};

BOARD_SUITE(cycles, cycles_cases);

MODULE_DESCRIPTION("10,000 power cycles of the AUO notebook panels");
MODULE_LICENSE("GPL");
