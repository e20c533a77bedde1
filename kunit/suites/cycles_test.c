// SPDX-License-Identifier: GPL-2.0-only
/*
 * The datasheet's on/off test. Meanwhile, one thread changes the brightness and
 * probes the modes, and another switches the shared rails.
 */

#include <linux/kthread.h>
#include <linux/module.h>

#include "../fixture/fixture.h"

/* Short pauses end during the driver's delays, and long ones end after them. */
static void pause(struct rnd_state *random)
{
	static const u32 longest_us[] = { 1, 30000, 250000, 900000 };
	u32 us = random_below(random, longest_us[random_below(random, ARRAY_SIZE(longest_us))]);

	if (us)
		sim_sleep_us(us);
}

struct stress {
	struct sim_board *board;
	struct backlight_device *bd;
	struct rnd_state random;
	unsigned int rounds, errors;
};

static int change_brightness_and_probe(void *data)
{
	struct stress *stress = data;
	struct rnd_state *random = &stress->random;
	u32 max = stress->bd->props.max_brightness;

	while (!kthread_should_stop()) {
		u32 level = random_below(random, 4) ? 1 + random_below(random, max) : 0;

		if (backlight_device_set_brightness(stress->bd, level))
			stress->errors++;
		if (!random_below(random, 4) && !sim_display_probe_modes(stress->board))
			stress->errors++;
		stress->rounds++;
		pause(random);
	}

	return 0;
}

static int toggle_other_consumer(void *data)
{
	struct stress *stress = data;

	while (!kthread_should_stop()) {
		sim_consumer_switch(stress->board, !stress->board->consumer_is_on);
		pause(&stress->random);
	}
	sim_consumer_switch(stress->board, false);

	return 0;
}

static void power_cycles_meet_every_limit(struct kunit *test)
{
	unsigned long seed = (unsigned long)test->param_value;
	struct stress *stress = kunit_kzalloc(test, sizeof(*stress), GFP_KERNEL);
	unsigned int wirings = 0, cycle, errors = 0;
	struct task_struct *thread, *consumer;
	struct sim_board *board;
	struct rnd_state random;
	unsigned long may_stay_on;

	while (nth_wiring(wirings))
		wirings++;

	KUNIT_ASSERT_NOT_NULL(test, stress);
	board = started_board(test, nth_wiring(seed % wirings));
	may_stay_on = sim_shared_lines(board);
	if (board->config.sheet->link == EDP)
		may_stay_on |= BIT(SIM_VDD) | BIT(SIM_ENABLE);

	stress->board = board;
	stress->bd = backlight_of(test, board);
	prandom_seed_state(&random, seed);
	prandom_seed_state(&stress->random, ~seed);

	thread = kthread_run(change_brightness_and_probe, stress, "auo-stress");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, thread);
	consumer = kthread_run(toggle_other_consumer, stress, "auo-consumer");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, consumer);

	for (cycle = 0; cycle < BATCH_SIZE; cycle++) {
		board->hpd_ms = random_below(&random, 200);
		if (sim_display_switch(board, true) || !sim_is_powered(board))
			errors++;

		/* Most pauses would end before the backlight turns on. */
		if (cycle % 4)
			sim_wait_for_backlight(board);
		pause(&random);
		if (sim_display_switch(board, false) || (sim_left_on(board) & ~may_stay_on))
			errors++;
		verify_diagnostics(test, board);
		pause(&random);
	}
	kthread_stop(thread);
	kthread_stop(consumer);

	KUNIT_EXPECT_EQ(test, errors + stress->errors, 0);
	KUNIT_EXPECT_GE(test, board->rises[SIM_VIDEO], BATCH_SIZE);
	KUNIT_EXPECT_GE(test, board->rises[SIM_BACKLIGHT], BATCH_SIZE / 2);
	KUNIT_EXPECT_GE(test, stress->rounds, BATCH_SIZE);
}

static struct kunit_case cycles_cases[] = {
	KUNIT_CASE_PARAM(power_cycles_meet_every_limit, each_batch),
	{ }
};

BOARD_SUITE(cycles, cycles_cases);

MODULE_DESCRIPTION("10,000 power cycles of the AUO notebook panels");
MODULE_LICENSE("GPL");
