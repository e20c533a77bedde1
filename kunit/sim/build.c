// SPDX-License-Identifier: GPL-2.0-only
/* Edits the device tree so that it describes the configured board. */

#include <linux/of_graph.h>

#include "board.h"

static bool is_unwired(struct sim_board *board, int line)
{
	return board->config.unwired & BIT(line);
}

static u32 phandle_of(struct sim_board *board, const char *path)
{
	return sim_node(board->np, path)->phandle;
}

static void set_if_given(struct sim_board *board, struct device_node *np, const char *name,
			 u32 value)
{
	if (value)
		sim_prop_u32(board, np, name, value);
}

static void build_rail(struct sim_board *board, const char *name, int line, enum sim_rail kind,
		       u32 mv)
{
	struct device_node *np = sim_node(board->np, name);

	if ((board->config.boot_high & BIT(line)) && !board->config.no_boot_on)
		sim_prop_set(board, np, "regulator-boot-on", "", 0);
	if (kind == SIM_ALWAYS_ON || kind == SIM_UNDESCRIBED)
		sim_prop_set(board, np, "regulator-always-on", "", 0);
	if (board->config.pmic_rails)
		sim_prop_string(board, np, "compatible", "sim,rail");

	set_if_given(board, np, "regulator-min-microvolt", mv * 1000);
	set_if_given(board, np, "regulator-max-microvolt", mv * 1000);
}

static void build_vdd(struct sim_board *board)
{
	const struct sim_config *config = &board->config;
	struct device_node *np = sim_node(board->np, "vdd");

	build_rail(board, "vdd", SIM_VDD, config->vdd, config->vdd_mv);
	set_if_given(board, np, config->pmic_rails ? "regulator-enable-ramp-delay" :
						     "startup-delay-us", config->startup_us);
	set_if_given(board, np, "off-on-delay-us", config->off_on_us);

	if (config->vdd == SIM_UNDESCRIBED)
		sim_prop_drop(board, board->panel_np, "power-supply");
	else if (config->vdd == SIM_PASS_THROUGH)
		sim_prop_u32(board, board->panel_np, "power-supply", phandle_of(board, "wire"));
}

/* @np is the node that has "pwms". */
static void build_pwm(struct sim_board *board, struct device_node *np)
{
	static const char ec[] = "sim,pwm\0google,cros-ec-pwm";
	const struct sim_config *config = &board->config;
	u32 period = config->pwm == SIM_PWM_EC ? SIM_EC_SCALE : config->period_ns;

	if (config->pwm == SIM_PWM_EC)
		sim_prop_set(board, sim_node(board->np, "pwm"), "compatible", ec, sizeof(ec));
	if (config->pwm_inverted || period)
		sim_prop_u32(board, np, "pwms", phandle_of(board, "pwm"), 0,
			     period ?: NSEC_PER_MSEC,
			     config->pwm_inverted ? PWM_POLARITY_INVERSED : PWM_POLARITY_NORMAL);

	if (config->min_duty_ppm) {
		sim_prop_u32(board, np, "brightness-levels", 0, config->min_duty_ppm, 1000000);
		sim_prop_u32(board, np, "default-brightness-level", 2);
		sim_prop_drop(board, np, "num-interpolated-steps");
	}
	set_if_given(board, np, "post-pwm-on-delay-ms", config->on_delay_ms);
	set_if_given(board, np, "pwm-off-delay-ms", config->off_delay_ms);
}

/* Sets the VLED and LED_EN properties of @np, or removes them unless @owns_pins is set. */
static void build_pins(struct sim_board *board, struct device_node *np, const char *supply,
		       const char *gpios, bool owns_pins)
{
	const struct sim_config *config = &board->config;

	if (owns_pins && config->vled == SIM_ON_VDD)
		sim_prop_u32(board, np, supply, phandle_of(board, "vdd"));
	else if (!owns_pins || (is_unwired(board, SIM_VLED) && config->vled != SIM_ALWAYS_ON))
		sim_prop_drop(board, np, supply);

	if (!owns_pins || is_unwired(board, SIM_LED_EN) || config->enable_is_led_en)
		sim_prop_drop(board, np, gpios);
}

const char *sim_backlight_node(const struct sim_config *config)
{
	if (config->backlight == SIM_BL_INVERTER)
		return "smbus/inverter@2c";

	switch (config->bl_driver) {
	case SIM_BY_PWM_BACKLIGHT:
		return "pwm-backlight";
	case SIM_BY_GPIO_BACKLIGHT:
		return "gpio-backlight";
	case SIM_BY_LED_BACKLIGHT:
		return "led-backlight";
	default:
		return "firmware-backlight";
	}
}

static void build_led(struct sim_board *board)
{
	struct device_node *np = sim_node(board->np, "leds/led");

	build_pwm(board, np);
	if (board->config.boot_high & BIT(SIM_PWM))
		sim_prop_string(board, np, "default-state", "keep");
}

static void build_backlight(struct sim_board *board)
{
	const struct sim_config *config = &board->config;
	struct device_node *np, *panel = board->panel_np;

	build_pins(board, panel, "backlight-supply", "backlight-enable-gpios",
		   config->backlight == SIM_BL_INTERNAL ||
		   config->backlight == SIM_BL_EXTERNAL_PWM);
	if (config->enable_is_led_en)
		sim_prop_u32(board, panel, "enable-gpios", phandle_of(board, "gpio"),
			     SIM_LED_EN, 0);

	if (config->backlight == SIM_BL_INTERNAL) {
		build_pwm(board, panel);
		return;
	}

	sim_prop_drop(board, panel, "pwms");
	if (config->backlight == SIM_BL_NONE)
		return;

	np = sim_node(board->np, sim_backlight_node(config));
	sim_prop_u32(board, panel, "backlight", np->phandle);
	build_pins(board, np, "power-supply", "enable-gpios",
		   config->backlight != SIM_BL_EXTERNAL_PWM);

	if (config->backlight == SIM_BL_INVERTER)
		sim_prop_string(board, np, "compatible", config->sheet->inverter == MAX8709 ?
				"maxim,max8709" : "maxim,max8759");
	else if (config->bl_driver == SIM_BY_PWM_BACKLIGHT)
		build_pwm(board, np);
	else if (config->bl_driver == SIM_BY_LED_BACKLIGHT)
		build_led(board);
}

static void build_hpd(struct sim_board *board)
{
	struct device_node *panel = board->panel_np;
	enum sim_hpd hpd = board->config.hpd;

	if (hpd == SIM_HPD_BY_BRIDGE_GPIO)
		sim_prop_u32(board, panel, "hpd-gpios", phandle_of(board, "display"), SIM_HPD, 0);
	else if (hpd != SIM_HPD_BY_GPIO)
		sim_prop_drop(board, panel, "hpd-gpios");

	if (hpd == SIM_NO_HPD)
		sim_prop_set(board, panel, "no-hpd", "", 0);
}

static void build_panel(struct sim_board *board, bool on_aux_bus)
{
	const struct datasheet *sheet = board->config.sheet;
	struct device_node *panel = board->panel_np;
	struct device_node *in = of_graph_get_next_endpoint(panel, NULL);

	sim_prop_string(board, panel, "compatible", sheet->compatible);
	sim_prop_drop(board, panel, "status");
	sim_prop_u32(board, sim_node(board->np, "display/port/endpoint"), "remote-endpoint",
		     in->phandle);
	of_node_put(in);

	for_each_endpoint_of_node(panel, in)
		if (board->config.no_display)
			sim_prop_drop(board, in, "remote-endpoint");

	if (is_unwired(board, SIM_ENABLE))
		sim_prop_drop(board, panel, "enable-gpios");
	if (is_unwired(board, SIM_OVERDRIVE) || !sheet->overdrive)
		sim_prop_drop(board, panel, "overdrive-gpios");
	if (is_unwired(board, SIM_SELFTEST) || !sheet->selftest)
		sim_prop_drop(board, panel, "selftest-gpios");
	if (on_aux_bus || board->config.ddc == SIM_NO_DDC)
		sim_prop_drop(board, panel, "ddc-i2c-bus");
	if (board->config.after_transmitter)
		sim_prop_set(board, panel, "auo,prepare-after-transmitter", "", 0);
}

static const char *aux_panel_path(const struct sim_config *config)
{
	if (config->bridge == SIM_NO_BRIDGE)
		return "edp/aux-bus/panel";
	if (sim_has_edp_host(config))
		return "host/aux-bus/panel";
	return "i2c/bridge@2c/aux-bus/panel";
}

static const char *platform_panel_path(const struct sim_config *config)
{
	bool dual = config->sheet->link == DUAL_LVDS && config->bridge != SIM_IMX_LDB;

	if (config->channels)
		dual = config->channels > 1;

	if (dual)
		return config->has_panel_timing ? "dual-timed" : "dual";
	return config->has_panel_timing ? "single-timed" : "single";
}

void sim_tree_build(struct sim_board *board)
{
	const struct sim_config *config = &board->config;
	bool on_aux_bus = config->sheet->link == EDP && !config->platform_edp;
	const char *path = on_aux_bus ? aux_panel_path(config) : platform_panel_path(config);

	board->panel_np = sim_node(board->np, path);

	build_vdd(board);
	build_rail(board, "vled", SIM_VLED, config->vled, config->vled_mv);
	build_panel(board, on_aux_bus);
	build_backlight(board);
	build_hpd(board);
	if (config->unlinked)
		fwnode_set_flag(&board->panel_np->fwnode, FWNODE_FLAG_LINKS_ADDED);
	if (config->bridge)
		sim_transmitter_build(board);
}
