// SPDX-License-Identifier: GPL-2.0-only
/* A second consumer of the panel's shared rails, such as a touchscreen */

#include <linux/export.h>
#include <linux/regulator/consumer.h>

#include "part.h"
#include "parts.h"

static const struct {
	const char *name;
	int line;
} rails[SIM_NUM_RAILS] = { { "vdd", SIM_VDD }, { "vled", SIM_VLED } };

void sim_consumer_switch(struct sim_board *board, bool on)
{
	int i;

	if (board->consumer_is_on == on)
		return;

	/* Fault injection skips the calls that this task makes. */
	board->consumer = current;
	for (i = 0; i < SIM_NUM_RAILS; i++)
		if (board->shared[i])
			WARN_ON(on ? regulator_enable(board->shared[i]) :
				     regulator_disable(board->shared[i]));

	board->consumer = NULL;
	board->consumer_is_on = on;
}
EXPORT_SYMBOL_GPL(sim_consumer_switch);

static void release_rails(void *data)
{
	struct sim_board *board = data;

	sim_consumer_switch(board, false);
	memset(board->shared, 0, sizeof(board->shared));
}

static int sim_consumer_probe(struct platform_device *pdev)
{
	struct sim_board *board = sim_board_of(&pdev->dev);
	int i;

	for (i = 0; i < SIM_NUM_RAILS; i++) {
		struct regulator *supply;

		if (!(sim_shared_lines(board) & BIT(rails[i].line)))
			continue;

		supply = devm_regulator_get(&pdev->dev, rails[i].name);
		if (IS_ERR(supply))
			return PTR_ERR(supply);

		board->shared[i] = supply;
	}

	return devm_add_action_or_reset(&pdev->dev, release_rails, board);
}

SIM_PART_DRIVER(consumer, NULL);
