// SPDX-License-Identifier: GPL-2.0-only
/* Creates boards, and adds and removes their devices. */

#include <linux/backlight.h>
#include <linux/module.h>
#include <linux/of_platform.h>
#include <linux/slab.h>

#include "board.h"

#define LATE_MS	50

static const char *bridge_node(const struct sim_config *config)
{
	if (sim_is_on_dsi(config))
		return "i2c";
	if (sim_has_edp_host(config))
		return "host";

	if (config->bridge == SIM_IMX_LDB)
		return "ldb";
	return config->bridge == SIM_NO_BRIDGE ? NULL : "encoder";
}

static const char *part_name(struct sim_board *board, enum sim_part part)
{
	static const char * const always[SIM_NUM_PARTS] = {
		"gpio", [SIM_PART_VDD] = "vdd", "vled", [SIM_PART_DDC] = "ddc",
	};
	const struct sim_config *config = &board->config;
	bool has_ldb = config->bridge == SIM_FSL_LDB || config->bridge == SIM_IMX_LDB;
	bool on_aux_bus = board->panel_np->parent != board->np;

	switch (part) {
	case SIM_PART_PWM:
		return sim_has_pwm(config) || !sim_has_generic_backlight(config) ? "pwm" : NULL;
	case SIM_PART_WIRE:
		return config->vdd == SIM_PASS_THROUGH ? "wire" : NULL;
	case SIM_PART_CONSUMER:
		return sim_shared_lines(board) ? "consumer" : NULL;
	case SIM_PART_LEDS:
		return config->bl_driver == SIM_BY_LED_BACKLIGHT ? "leds" : NULL;
	case SIM_PART_BACKLIGHT:
		if (sim_has_generic_backlight(config))
			return sim_backlight_node(config);
		return config->backlight == SIM_BL_INVERTER ? "smbus" : NULL;
	case SIM_PART_PINS:
		return config->bridge ? "pins" : NULL;
	case SIM_PART_DELAY:
		return config->bridge_delay_us ? "delay" : NULL;
	case SIM_PART_SYSCON:
		return has_ldb ? "syscon" : NULL;
	case SIM_PART_DSI:
		return sim_is_on_dsi(config) ? "dsi" : NULL;
	case SIM_PART_BRIDGE:
		return on_aux_bus ? NULL : bridge_node(config);
	case SIM_PART_DISPLAY:
		return config->no_display ? NULL : "display";
	case SIM_PART_PANEL:
		if (!on_aux_bus)
			return board->panel_np->full_name;
		/* The transmitter creates the panel's device on its AUX bus. */
		return bridge_node(config) ?: "edp";
	default:
		return always[part];
	}
}

static void misreport_backlight_state(struct sim_board *board)
{
	struct device_node *np = sim_node(board->np, sim_backlight_node(&board->config));
	struct backlight_device *bd = of_find_backlight_by_node(np);

	if (!bd)
		return;

	if (board->config.misread.fault == SIM_STUCK_HIGH)
		bd->props.power = 0;
	else
		bd->props.power = BACKLIGHT_POWER_OFF;
	bd->props.state = 0;
	put_device(&bd->dev);
}

/* Adds a part, and returns when every device that can probe has probed. */
void sim_add(struct sim_board *board, enum sim_part part)
{
	const char *name = part_name(board, part);
	bool is_new = name && !board->parts[part];

	if (is_new)
		board->parts[part] = of_platform_device_create(sim_node(board->np, name), NULL,
							       NULL);

	wait_for_device_probe();
	if (is_new && part == SIM_PART_BACKLIGHT &&
	    board->config.misread.readback == SIM_READ_BACKLIGHT)
		misreport_backlight_state(board);
}
EXPORT_SYMBOL_GPL(sim_add);

void sim_add_up_to(struct sim_board *board, enum sim_part last)
{
	int part;

	for (part = 0; part <= last; part++)
		if (!(board->config.late & BIT(part)))
			sim_add(board, part);

	if (last != SIM_PART_PANEL)
		return;

	for_each_set_bit(part, &board->config.late, SIM_NUM_PARTS) {
		sim_sleep_ms(LATE_MS);
		sim_add(board, part);
	}
}
EXPORT_SYMBOL_GPL(sim_add_up_to);

void sim_remove(struct sim_board *board, enum sim_part part)
{
	/* The panel bridge is part of the panel's memory, so remove its users first. */
	if (part == SIM_PART_PANEL)
		sim_remove(board, SIM_PART_BRIDGE);
	if (part == SIM_PART_BRIDGE) {
		sim_remove(board, SIM_PART_DISPLAY);
		sim_transmitter_detach(board);
	}
	if (part == SIM_PART_DISPLAY && board->parts[part])
		sim_display_detach(&board->parts[part]->dev);
	if (board->parts[part])
		of_platform_device_destroy(&board->parts[part]->dev, NULL);

	board->parts[part] = NULL;
}
EXPORT_SYMBOL_GPL(sim_remove);

static int find_panel(struct device *dev, void *data)
{
	struct device **found = data;

	if (dev->of_node != sim_board_of(*found)->panel_np)
		return device_for_each_child(dev, data, find_panel);

	*found = dev;
	return 1;
}

/* Returns the panel's device, bound or not, or NULL if it has not been created yet. */
struct device *sim_panel_device(struct sim_board *board)
{
	struct device *dev;

	if (!board->parts[SIM_PART_PANEL])
		return NULL;

	dev = &board->parts[SIM_PART_PANEL]->dev;
	return find_panel(dev, &dev) ? dev : NULL;
}
EXPORT_SYMBOL_GPL(sim_panel_device);

static void probe_panel(struct sim_board *board)
{
	struct device *panel = sim_panel_device(board);

	if (panel)
		WARN_ON(device_attach(panel) < 0);
}

/* Sets the options that other options imply. */
static void complete_config(struct sim_config *config)
{
	enum sim_readback misread = config->misread.readback;

	if (sim_vdd_is_tied(config))
		config->boot_high |= BIT(SIM_VDD);
	if (config->vled != SIM_SWITCHED && config->vled != SIM_SHARED)
		config->unwired |= BIT(SIM_VLED);
	if (config->bridge == SIM_SN65DSI86)
		config->ddc = SIM_NO_DDC;

	if (config->ops_set_late) {
		config->bl_driver = SIM_BY_FIRMWARE;
		config->late |= BIT(SIM_PART_BACKLIGHT);
		config->unlinked = true;
	}
	if (config->backlight == SIM_BL_EXTERNAL && config->bl_driver != SIM_BY_PWM_BACKLIGHT)
		config->unwired |= BIT(SIM_VLED) | BIT(SIM_LED_EN);

	/* A fixed regulator has no read-back of its own that could go wrong. */
	config->no_rail_events |= misread == SIM_READ_RAIL_EVENTS;
	config->pmic_rails |= config->no_rail_events || config->rails_unreadable_at_boot ||
			      config->rails_on_i2c || config->no_boot_on ||
			      (misread >= SIM_READ_VDD && misread <= SIM_READ_VLED_VOLTAGE);
}

static const char *name_if_missing(const char *driver)
{
	return driver && !driver_find(driver, &platform_bus_type) ? driver : NULL;
}

/* Returns the name of an in-tree driver that the board needs but is not loaded, or NULL. */
const char *sim_missing_driver(const struct sim_config *config)
{
	static const char * const bridges[] = {
		[SIM_FSL_LDB] = "fsl-ldb",
		[SIM_IMX_LDB] = "imx-ldb",
		[SIM_MTK_DP] = "mediatek-drm-dp",
		[SIM_ANALOGIX] = "sim-rockchip-edp",
	};
	static const char * const pwms[] = {
		[SIM_PWM_IMX27] = "pwm-imx27",
		[SIM_PWM_ROCKCHIP] = "rockchip-pwm",
		[SIM_PWM_TEGRA] = "tegra-pwm",
		[SIM_PWM_RCAR] = "pwm-rcar",
	};
	const char *missing = name_if_missing(bridges[config->bridge]);

	if (missing)
		return missing;
	return name_if_missing(pwms[config->pwm]);
}
EXPORT_SYMBOL_GPL(sim_missing_driver);

/* Creates a board and its device tree, without adding any device. */
struct sim_board *sim_create(const struct sim_config *config)
{
	struct sim_board *board = kzalloc(sizeof(*board), GFP_KERNEL);

	if (!board)
		return NULL;

	board->config = *config;
	complete_config(&board->config);
	if (config->ops_set_late)
		board->before_ops = probe_panel;

	if (!sim_tree_claim(board)) {
		kfree(board);
		return NULL;
	}

	sim_tree_build(board);
	sim_wires_init(board);
	sim_transmitter_init(board);
	if (sim_has_edp_host(config))
		sim_host_init(board);
	if (sim_has_soc_pwm(config))
		sim_soc_pwm_init(board);
	else
		sim_pwm_init(board);
	if (config->video_clock)
		sim_clock_init(board);
	sim_inverter_init(board);
	sim_wires_start(board);
	sim_set_edid(board, config->sheet->edid, config->sheet->edid ? SIM_EDID_LEN : 0);

	return board;
}
EXPORT_SYMBOL_GPL(sim_create);

void sim_destroy(struct sim_board *board)
{
	int part;

	for (part = SIM_NUM_PARTS - 1; part >= 0; part--)
		sim_remove(board, part);

	if (sim_has_soc_pwm(&board->config))
		sim_soc_pwm_exit(board);
	if (board->config.video_clock)
		sim_clock_exit(board);
	hrtimer_cancel(&board->hpd_timer);
	sim_tree_restore(board);
	kfree(board);
}
EXPORT_SYMBOL_GPL(sim_destroy);

static struct platform_driver * const sim_drivers[] = {
	&sim_gpio_driver, &sim_pwm_driver, &sim_rail_driver, &sim_ddc_driver,
	&sim_smbus_driver, &sim_display_driver, &sim_edp_driver, &sim_consumer_driver,
	&sim_pins_driver, &sim_dsi_driver, &sim_i2c_driver, &sim_syscon_driver,
	&sim_backlight_driver,
};

static int __init sim_init(void)
{
	int ret = platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));

	/* Most real eDP hosts are in another module than the controller. Imitate that. */
	sim_edp_driver.driver.owner = NULL;

	return ret;
}
module_init(sim_init);

MODULE_DESCRIPTION("A simulated board for the AUO notebook panels");
MODULE_LICENSE("GPL");
