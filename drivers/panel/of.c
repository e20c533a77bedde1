// SPDX-License-Identifier: GPL-2.0-only
/* Validates the device-tree node and gets its regulators, GPIOs and PWM. Switches nothing. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include <drm/display/drm_dp_helper.h>
#include <drm/drm_of.h>

#include "panel.h"
#include "quirks.h"

#define ODD_PIXELS	"dual-lvds-odd-pixels"
#define EVEN_PIXELS	"dual-lvds-even-pixels"
#define PREPARE_LATE	"auo,prepare-after-transmitter"

/* Evaluates to true. On a kernel without this member, it is predefined as false. */
#ifndef auo_set_prepare_prev_first
#define auo_set_prepare_prev_first(panel)	((panel)->prepare_prev_first = true)
#endif

static int check_properties(struct auo_panel *p)
{
	static const char no_pin[] = "this panel has no such pin";
	bool pwms = device_property_present(p->dev, "pwms");
	bool has_backlight = pwms || device_property_present(p->dev, "backlight");
	bool edp = auo_is_edp(p->desc);
	const struct {
		const char *name;
		bool allowed;
		const char *reason;
	} rules[] = {
		{ "backlight", !pwms, "use either it or pwms" },
		{ "backlight-supply", has_backlight, "it needs pwms or backlight" },
		{ "backlight-enable-gpios", has_backlight, "it needs pwms or backlight" },
		{ "no-hpd", edp, no_pin },
		{ "hpd-gpios", edp, no_pin },
		{ "hpd-gpios", !p->seq.power.no_hpd, "use either it or no-hpd" },
		{ "overdrive-gpios", p->desc->has_overdrive, no_pin },
		{ "selftest-gpios", p->desc->has_selftest, no_pin },
		{ PREPARE_LATE, !edp, "it is for the LVDS panels" },
		{ PREPARE_LATE, !(p->seq.path.quirks & AUO_QUIRK_STARTS_EARLY),
		  "this transmitter would drive the panel before VDD" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rules); i++)
		if (!rules[i].allowed && device_property_present(p->dev, rules[i].name))
			return dev_err_probe(p->dev, -EINVAL, "%s is not allowed: %s\n",
					     rules[i].name, rules[i].reason);

	if (p->seq.power.aux && !edp)
		return dev_err_probe(p->dev, -EINVAL,
				     "aux-bus is not allowed: %s is an LVDS panel\n",
				     p->desc->name);

	return 0;
}

/* Returns what is wrong with one port of a dual-channel panel, or NULL. */
static const char *port_error(struct device_node *np, u32 id, const char *mark,
			      const char *other_mark)
{
	struct device_node *port = of_graph_get_port_by_id(np, id);
	const char *error = NULL;

	if (!port)
		error = "is missing";
	else if (of_property_read_bool(port, other_mark))
		error = "is marked for the other pixels";
	else if (!of_property_read_bool(port, mark))
		error = "is not marked";
	else if (!of_get_child_count(port))
		error = "has no endpoint";

	of_node_put(port);

	return error;
}

static int check_dual_port(struct auo_panel *p, u32 id, const char *mark, const char *other_mark)
{
	const char *error = port_error(p->dev->of_node, id, mark, other_mark);

	if (error)
		return dev_err_probe(p->dev, -EINVAL,
				     "ports: port@%u %s; %s needs port@0 with %s and port@1 with %s\n",
				     id, error, p->desc->name, ODD_PIXELS, EVEN_PIXELS);

	return 0;
}

static int check_ports(struct auo_panel *p)
{
	unsigned int channels = p->desc->dual_link ? 2 : 1;
	struct device_node *np = p->dev->of_node;
	struct device_node *extra;
	int ret;

	/* A transmitter that splits the pixels by itself needs only one link for both channels. */
	if (p->desc->dual_link && !p->seq.path.splits_pixels) {
		ret = check_dual_port(p, 0, ODD_PIXELS, EVEN_PIXELS);
		if (ret)
			return ret;

		ret = check_dual_port(p, 1, EVEN_PIXELS, ODD_PIXELS);
		if (ret)
			return ret;
	}

	extra = of_graph_get_port_by_id(np, channels);
	of_node_put(extra);
	if (extra)
		return dev_err_probe(p->dev, -EINVAL,
				     "ports: port@%u is not allowed: the number of ports of %s is %u\n",
				     channels, p->desc->name, channels);

	return 0;
}

static int get_orientation(struct auo_panel *p)
{
	u32 degrees = 0;
	int ret;

	ret = drm_of_get_panel_orientation(p->dev->of_node, &p->orientation);
	if (!ret)
		return 0;

	if (device_property_read_u32(p->dev, "rotation", &degrees))
		return dev_err_probe(p->dev, ret,
				     "rotation has no value, allowed 0, 90, 180 or 270\n");

	return dev_err_probe(p->dev, ret, "rotation is %u, allowed 0, 90, 180 or 270\n", degrees);
}

/* Checks only if the GPIO's controller is missing. The request reports all other errors. */
static bool gpio_would_defer(struct device_node *np, const char *name)
{
	struct of_phandle_args gpio;
	struct gpio_device *chip;
	char property[32];

	snprintf(property, sizeof(property), "%s-gpios", name);
	if (!IS_ENABLED(CONFIG_GPIOLIB) ||
	    of_parse_phandle_with_args_map(np, property, "gpio", 0, &gpio))
		return false;

	chip = gpio_device_find_by_fwnode(of_fwnode_handle(gpio.np));
	of_node_put(gpio.np);
	if (chip)
		gpio_device_put(chip);

	return !chip;
}

/*
 * Some GPIO controllers stop driving a pin when it is freed, which would end a
 * boot splash. So request no GPIO while anything else could still defer the probe.
 */
static int get_pins(struct auo_panel *p)
{
	static const char * const names[AUO_NUM_LINES] = {
		[AUO_ENABLE] = "enable",
		[AUO_OVERDRIVE] = "overdrive",
		[AUO_SELFTEST] = "selftest",
		[AUO_LED_EN] = "backlight-enable",
	};
	struct device *dev = p->dev;
	struct gpio_desc *gpio;
	int id, ret;

	for (id = 0; id < AUO_NUM_LINES; id++)
		if (names[id] && gpio_would_defer(dev->of_node, names[id]))
			return dev_err_probe(dev, -EPROBE_DEFER, "cannot get %s-gpios\n",
					     names[id]);

	if (device_property_present(dev, "pwms"))
		ret = auo_pwm_get(&p->seq.backlight.pwm, dev, p->desc);
	else
		ret = auo_ext_backlight_get(&p->seq.backlight.ext, dev);
	if (ret)
		return ret;

	for (id = 0; id < AUO_NUM_LINES; id++) {
		if (!names[id])
			continue;

		/* Keep the level: the bootloader may have turned the panel on. */
		gpio = devm_gpiod_get_optional(dev, names[id], GPIOD_ASIS);
		if (IS_ERR(gpio))
			return dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n",
					     names[id]);

		p->seq.lines.line[id].gpio = gpio;
	}

	return 0;
}

static void put_ddc(void *adapter)
{
	i2c_put_adapter(adapter);
}

static int get_ddc(struct auo_panel *p)
{
	struct device_node *np = of_parse_phandle(p->dev->of_node, "ddc-i2c-bus", 0);

	if (!np) {
		p->modes.ddc = p->seq.power.aux ? &p->seq.power.aux->ddc : NULL;
		return 0;
	}

	p->modes.ddc = of_get_i2c_adapter_by_node(np);
	of_node_put(np);
	if (!p->modes.ddc)
		return dev_err_probe(p->dev, -EPROBE_DEFER, "cannot get ddc-i2c-bus\n");

	return devm_add_action_or_reset(p->dev, put_ddc, p->modes.ddc);
}

/**
 * auo_of_parse() - validate the panel's node, and get everything that it refers to
 * @p: the panel
 *
 * Return: 0, or a negative error code, which has been logged.
 */
int auo_of_parse(struct auo_panel *p)
{
	struct auo_sequence *seq = &p->seq;
	int ret;

	ret = auo_video_path_get(&seq->path, p->dev);
	if (ret)
		return ret;

	seq->power.host_needs_hpd = seq->path.needs_hpd;
	seq->power.host_forces_hpd = seq->path.force_hpd;
	seq->power.no_hpd = device_property_read_bool(p->dev, "no-hpd");
	seq->power.hpd_gpio = device_property_present(p->dev, "hpd-gpios");

	if (device_property_read_bool(p->dev, PREPARE_LATE) &&
	    !auo_set_prepare_prev_first(&seq->panel))
		dev_warn(p->dev,
			 "%s ignored: this kernel lacks prepare_prev_first, so VDD rises before the transmitter starts; use a newer kernel\n",
			 PREPARE_LATE);

	ret = check_properties(p);
	if (ret)
		return ret;

	ret = check_ports(p);
	if (ret)
		return ret;

	ret = get_orientation(p);
	if (ret)
		return ret;

	ret = auo_line_get_regulator(&seq->lines, AUO_VDD, "power", &p->desc->vdd_mv);
	if (ret)
		return ret;

	ret = auo_line_get_regulator(&seq->lines, AUO_VLED, "backlight", &p->desc->vled_mv);
	if (ret)
		return ret;

	ret = get_ddc(p);
	if (ret)
		return ret;

	return get_pins(p);
}
