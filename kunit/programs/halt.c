// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a panel on, then really powers off or restarts the machine. At the last
 * moment, it logs the state of the board in one "halt:" line.
 */

#include <linux/module.h>
#include <linux/reboot.h>

#include "../sim/board.h"

static char *wiring = "";
module_param(wiring, charp, 0);
MODULE_PARM_DESC(wiring, "The board's wiring; see sim/wiring.c");

static bool restart;
module_param(restart, bool, 0);
MODULE_PARM_DESC(restart, "Restart, rather than power off");

static const char *state_of_vdd(struct sim_board *board)
{
	s64 off_ms = ktime_ms_delta(ktime_get_boottime(),
				    board->checker.at[SIM_SUPPLY][false] + board->checker.ramp);

	if (sim_is_powered(board))
		return "on";

	return off_ms >= board->config.sheet->limits[OFF_TIME].min_ms ? "rested" : "off";
}

static int report(struct sys_off_data *data)
{
	unsigned long backlight_lines = BIT(SIM_VLED) | BIT(SIM_PWM) | BIT(SIM_LED_EN) |
					BIT(SIM_BACKLIGHT);
	struct sim_board *board = data->cb_data;
	char violations[128];

	checker_idle(&board->checker, ktime_get_boottime());
	pr_info("halt: light=%s video=%s vdd=%s broken=%s\n",
		board->checker.high & backlight_lines ? "on" : "off",
		sim_is_high(board, SIM_VIDEO) ? "on" : "off", state_of_vdd(board),
		checker_list_violations(&board->checker, violations, sizeof(violations)));

	if (board->late_transfers)
		pr_info("halt: a rail was asked %u times after its bus had shut down\n",
			board->late_transfers);

	/* Halt instead, because UML would really restart. */
	if (restart)
		kernel_halt();

	return NOTIFY_DONE;
}

static int __init halt_init(void)
{
	struct sim_config config;
	struct sim_board *board;

	if (sim_parse_wiring(&config, wiring))
		return -EINVAL;

	board = sim_create(&config);
	if (!board)
		return -ENODEV;

	sim_add_up_to(board, SIM_PART_PANEL);
	if (!config.boot_high)
		sim_display_switch(board, true);
	sim_sleep_ms(1000);
	if (!sim_is_high(board, SIM_BACKLIGHT))
		return -EIO;

	register_sys_off_handler(restart ? SYS_OFF_MODE_RESTART_PREPARE :
					   SYS_OFF_MODE_POWER_OFF_PREPARE,
				 SYS_OFF_PRIO_LOW, report, board);
	if (restart)
		kernel_restart(NULL);
	else
		kernel_power_off();

	return -EIO;
}
module_init(halt_init);

MODULE_DESCRIPTION("Powers off or restarts while an AUO panel is on");
MODULE_LICENSE("GPL");
