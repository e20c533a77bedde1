// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's own gate clock, on a simulated register. Closing it stops the bootloader's video. */

#include <linux/clk-provider.h>
#include <linux/io.h>
#include <linux/logic_iomem.h>

#include "part.h"
#include "parts.h"

#define GATE_BIT	0

static struct resource gate_region = DEFINE_RES_MEM(0xd0000000, sizeof(u32));

/* Only the first board can have this clock. */
static struct sim_board *owner;
static void __iomem *gate_address;
static u32 gate_register;

static unsigned long read_gate(void *unused, unsigned int offset, int size)
{
	return gate_register;
}

static void write_gate(void *unused, unsigned int offset, int size, unsigned long value)
{
	gate_register = value;
	if (value & BIT(GATE_BIT))
		return;

	/* A transmitter sends nothing more until its driver enables it, and its clock, again. */
	if (owner->config.bridge)
		owner->chip.output = false;
	sim_stop_boot_video(owner);
}

static long map_gate(unsigned long offset, size_t size, const struct logic_iomem_ops **ops,
		     void **priv)
{
	static const struct logic_iomem_ops gate_ops = { .read = read_gate, .write = write_gate };

	*ops = &gate_ops;

	return 0;
}

/* The gate starts open, with no user, as a bootloader leaves it. */
void sim_clock_init(struct sim_board *board)
{
	static const struct logic_iomem_region_ops region_ops = { .map = map_gate };

	/* The kernel has no call to remove a region, so it is added once. */
	if (!gate_address) {
		WARN_ON(logic_iomem_add_region(&gate_region, &region_ops));
		gate_address = ioremap(gate_region.start, sizeof(u32));
	}

	owner = board;
	gate_register = BIT(GATE_BIT);
	board->video_clock = clk_hw_register_gate(NULL, "video", NULL, 0, gate_address, GATE_BIT, 0,
						  NULL);
	WARN_ON(of_clk_add_hw_provider(sim_node(board->np, "clock"), of_clk_hw_simple_get,
				       board->video_clock));
}

void sim_clock_exit(struct sim_board *board)
{
	of_clk_del_provider(sim_node(board->np, "clock"));
	clk_hw_unregister_gate(board->video_clock);
}
