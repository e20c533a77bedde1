// SPDX-License-Identifier: GPL-2.0-only
/* The datasheet's on/off test, with a thread that dims and probes, and one that shares the rails */

#include <linux/kthread.h>
#include <linux/module.h>

#include "../fixture/fixture.h"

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

static int come_and_go(void *data)
{
	struct meddler *meddler = data;

	while (!kthread_should_stop()) {
		sim_neighbour(meddler->board, !meddler->board->neighbour_is_on);
		pause(&meddler->random);
	}
	sim_neighbour(meddler->board, false);

	return 0;
}

static void power_cycles_break_no_limit(struct kunit *test)
{
	unsigned long seed = (unsigned long)test->param_value;
	struct meddler *meddler = kunit_kzalloc(test, sizeof(*meddler), GFP_KERNEL);
	unsigned int wirings = 0, cycle, errors = 0;
	struct task_struct *thread, *neighbour;
	struct sim_board *board;
	struct rnd_state random;
	unsigned long may_stay;

	while (nth_wiring(wirings))
		wirings++;

	KUNIT_ASSERT_NOT_NULL(test, meddler);
	board = started_board(test, nth_wiring(seed % wirings));
	may_stay = sim_shared_lines(board);
	if (board->config.sheet->link == EDP)
		may_stay |= BIT(SIM_VDD) | BIT(SIM_ENABLE);

	meddler->board = board;
	meddler->bd = backlight_of(test, board);
	prandom_seed_state(&random, seed);
	prandom_seed_state(&meddler->random, ~seed);

	thread = kthread_run(meddle, meddler, "auo-meddler");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, thread);
	neighbour = kthread_run(come_and_go, meddler, "auo-neighbour");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, neighbour);

	for (cycle = 0; cycle < BATCH_SIZE; cycle++) {
		board->hpd_ms = below(&random, 200);
		errors += sim_display_switch(board, true) || !sim_is_powered(board);

		/* Most pauses would end before the light. */
		if (cycle % 4)
			sim_wait_for_light(board);
		pause(&random);
		errors += sim_display_switch(board, false) || (sim_left_on(board) & ~may_stay);
		expect_truth(test, board);
		pause(&random);
	}
	kthread_stop(thread);
	kthread_stop(neighbour);

	KUNIT_EXPECT_EQ(test, errors + meddler->errors, 0);
	KUNIT_EXPECT_GE(test, board->rises[SIM_VIDEO], BATCH_SIZE);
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
