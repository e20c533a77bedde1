// SPDX-License-Identifier: GPL-2.0-only
/* Connects a transmitter between the controller and the panel, with its GPIOs and DSI host. */

#include <linux/gpio/driver.h>
#include <linux/module.h>

#include <drm/drm_mipi_dsi.h>

#include "part.h"
#include "parts.h"

#define ACTIVE_LOW	1

/* Linux 6.1 requires a standby pin for the TC358775. Only the reset pin is modelled. */
enum { RUN_PIN, STANDBY_PIN, NUM_PINS };

static const struct transmitter {
	const char *path;
	const char *compatible;
	const char *pin;	/* the GPIO that stops it; it runs while the pin is high */
	u32 pin_flags;
	int out[2];		/* its ports toward the panel */
	bool has_registers;
} transmitters[] = {
	[SIM_SN65DSI83] = { "i2c/bridge@2c", "ti,sn65dsi83", "enable-gpios", 0, { 2 }, true },
	[SIM_SN65DSI84] = { "i2c/bridge@2c", "ti,sn65dsi84", "enable-gpios", 0, { 2, 3 }, true },
	[SIM_TC358775] = { "i2c/bridge@2c", "toshiba,tc358775", "reset-gpios", ACTIVE_LOW,
			   { 1, 2 }, true },
	[SIM_SN65DSI86] = { "i2c/bridge@2c", "ti,sn65dsi86", "enable-gpios", 0, { 1 }, true },
	[SIM_LVDS_CODEC] = { "encoder", "lvds-encoder", "powerdown-gpios", ACTIVE_LOW, { 1 } },
	[SIM_BARE_LVDS_CODEC] = { "encoder", "lvds-encoder", NULL, 0, { 1 } },
	[SIM_FSL_LDB] = { "encoder", "fsl,imx8mp-ldb", NULL, 0, { 1, 2 }, true },
	[SIM_IMX_LDB] = { "ldb/lvds-channel@0", NULL, NULL, 0, { 4 }, true },
	[SIM_MTK_DP] = { "host", "mediatek,mt8195-edp-tx", NULL, 0, { 1 }, true },
	[SIM_ANALOGIX] = { "host", "rockchip,rk3588-edp", NULL, 0, { 1 }, true },
};

void sim_transmitter_init(struct sim_board *board)
{
	const struct transmitter *chip = &transmitters[board->config.bridge];
	bool running = board->config.boot_high & BIT(SIM_VIDEO);

	board->crtc_is_on = running;
	board->encoder_is_on = running;
	board->chip.runs = running || !chip->pin;
	board->chip.output = running || !chip->has_registers;
}

static struct device_node *endpoint_of(struct device_node *np, int port)
{
	char path[24];

	snprintf(path, sizeof(path), "port@%d/endpoint", port);

	return sim_node(np, path);
}

static void connect(struct sim_board *board, struct device_node *a, struct device_node *b)
{
	sim_prop_u32(board, a, "remote-endpoint", b->phandle);
	sim_prop_u32(board, b, "remote-endpoint", a->phandle);
}

static void connect_panel(struct sim_board *board, struct device_node *np, const int *out)
{
	struct device_node *ports = sim_node(board->panel_np, "ports");

	connect(board, endpoint_of(np, out[0]),
		ports ? endpoint_of(ports, 0) : sim_node(board->panel_np, "port/endpoint"));

	if (ports && !out[1]) {
		sim_prop_drop(board, endpoint_of(ports, 1), "remote-endpoint");
	} else if (ports) {
		connect(board, endpoint_of(np, out[1]), endpoint_of(ports, 1));
		sim_prop_set(board, endpoint_of(np, out[0])->parent, "dual-lvds-odd-pixels", "", 0);
		sim_prop_set(board, endpoint_of(np, out[1])->parent, "dual-lvds-even-pixels", "",
			     0);
	}
}

void sim_transmitter_build(struct sim_board *board)
{
	const struct sim_config *config = &board->config;
	const struct transmitter *chip = &transmitters[config->bridge];
	struct device_node *out = sim_node(board->np, "display/port/endpoint");
	struct device_node *np = sim_node(board->np, chip->path);
	struct device_node *dsi = sim_node(board->np, "dsi/ports");

	if (chip->compatible)
		sim_prop_string(board, np, "compatible", chip->compatible);
	else if (config->sheet->link == DUAL_LVDS)
		sim_prop_set(board, np->parent, "fsl,dual-channel", "", 0);

	if (chip->pin && config->bridge_delay_us)
		sim_prop_u32(board, np, chip->pin, sim_node(board->np, "delay")->phandle, 0,
			     config->bridge_delay_us, 0);
	else if (chip->pin)
		sim_prop_u32(board, np, chip->pin, sim_node(board->np, "pins")->phandle, RUN_PIN,
			     chip->pin_flags);
	if (config->bridge == SIM_TC358775)
		sim_prop_u32(board, np, "stby-gpios", sim_node(board->np, "pins")->phandle,
			     STANDBY_PIN, ACTIVE_LOW);

	if (sim_is_on_dsi(config)) {
		connect(board, out, endpoint_of(dsi, 0));
		out = endpoint_of(dsi, 1);
	}
	connect(board, out, endpoint_of(np, 0));
	connect_panel(board, np, chip->out);
}

static int unbind_dsi86_bridge(struct device *dev, void *unused)
{
	if (strstr(dev_name(dev), "sn65dsi86.bridge"))
		device_release_driver(dev);

	return device_for_each_child(dev, NULL, unbind_dsi86_bridge);
}

/* ti-sn65dsi86 removes its AUX bus first, which frees the panel while its bridge uses it. */
void sim_transmitter_detach(struct sim_board *board)
{
	if (board->config.bridge == SIM_SN65DSI86 && board->parts[SIM_PART_PANEL])
		unbind_dsi86_bridge(&board->parts[SIM_PART_PANEL]->dev, NULL);
}

/* GPIOs of the SoC. They must not sleep, because some bridge drivers use gpiod_set_value(). */
static int sim_pin_set(struct gpio_chip *chip, unsigned int pin, int level)
{
	struct sim_board *board = gpiochip_get_data(chip);

	if (pin != RUN_PIN)
		return 0;

	/* A chip loses its register contents when it is stopped. */
	if (!level)
		board->chip = (struct sim_chip){
			.output = !transmitters[board->config.bridge].has_registers,
		};

	board->chip.runs = level;
	sim_update_video(board);

	return 0;
}

static int sim_pin_get(struct gpio_chip *chip, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(chip);

	return board->chip.runs;
}

static int sim_pins_probe(struct platform_device *pdev)
{
	struct gpio_chip *chip = sim_gpio_chip(&pdev->dev, NUM_PINS);

	if (!chip)
		return -ENOMEM;

	chip->get = sim_pin_get;
	chip->set = gpio_setter(sim_pin_set);
	chip->direction_output = sim_pin_set;

	return devm_gpiochip_add_data(&pdev->dev, chip, sim_board_of(&pdev->dev));
}

SIM_PART_DRIVER(pins, NULL);

static int sim_dsi_accept(struct mipi_dsi_host *host, struct mipi_dsi_device *device)
{
	return 0;
}

static const struct mipi_dsi_host_ops sim_dsi_ops = {
	.attach = sim_dsi_accept,
	.detach = sim_dsi_accept,
};

static void remove_host(void *host)
{
	mipi_dsi_host_unregister(host);
}

static int sim_dsi_probe(struct platform_device *pdev)
{
	struct mipi_dsi_host *host = devm_kzalloc(&pdev->dev, sizeof(*host), GFP_KERNEL);
	int ret;

	if (!host)
		return -ENOMEM;

	host->dev = &pdev->dev;
	host->ops = &sim_dsi_ops;

	ret = mipi_dsi_host_register(host);
	if (ret)
		return ret;

	return devm_add_action_or_reset(&pdev->dev, remove_host, host);
}

SIM_PART_DRIVER(dsi, NULL);
