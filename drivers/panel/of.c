// SPDX-License-Identifier: GPL-2.0-only
/* Checks the device-tree node and gets its suppliers. Moves no line. */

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

/* Some kernels lack this field. */
#ifndef auo_set_prepare_prev_first
#define auo_set_prepare_prev_first(panel)	((panel)->prepare_prev_first = true)
#endif

static int check_properties(struct auo_panel *p)
{
	static const char no_pin[] = "this panel has no such pin";
	bool pwms = device_property_present(p->dev, "pwms"), edp = auo_is_edp(p->desc);
	bool has_backlight = pwms || device_property_present(p->dev, "backlight");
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

/* Returns what is wrong with one port of a dual link, or NULL. */
static const char *port_error(struct device_node *np, u32 id, const char *mark,
			      const char *other_mark)
{
	struct device_node *port = of_graph_get_port_by_id(np, id);
	const char *fault = NULL;

	if (!port)
		fault = "is missing";
	else if (of_property_read_bool(port, other_mark))
		fault = "is marked for the other pixels";
	else if (!of_property_read_bool(port, mark))
		fault = "is not marked";
	else if (!of_get_child_count(port))
		fault = "has no endpoint";

	of_node_put(port);

	return fault;
}

static int check_ports(struct auo_panel *p)
{
	static const char * const marks[] = { ODD_PIXELS, EVEN_PIXELS };
	unsigned int id, channels = p->desc->dual_link ? 2 : 1;
	struct device_node *np = p->dev->of_node;
	struct device_node *extra;
	const char *fault;

	/* A transmitter that splits the pixels by itself has one link for both channels. */
	for (id = 0; p->desc->dual_link && !p->seq.path.splits_pixels && id < channels; id++) {
		fault = port_error(np, id, marks[id], marks[!id]);
		if (fault)
			return dev_err_probe(p->dev, -EINVAL,
					     "ports: port@%u %s; %s needs port@0 with %s and port@1 with %s\n",
					     id, fault, p->desc->name, marks[0], marks[1]);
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

/* Whether asking for this GPIO would defer. Any other fault is left to the request. */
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

/* Some chips stop driving a pin that is freed, so none is asked for while another could defer. */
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

	ret = device_property_present(dev, "pwms") ? auo_pwm_get(&p->seq.backlight.pwm, dev, p->desc) :
						     auo_ext_backlight_get(&p->seq.backlight.ext, dev);

	for (id = 0; !ret && id < AUO_NUM_LINES; id++) {
		if (!names[id])
			continue;

		/* As it is: the bootloader may have lit the panel. */
		gpio = devm_gpiod_get_optional(dev, names[id], GPIOD_ASIS);
		if (IS_ERR(gpio))
			return dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n",
					     names[id]);

		p->seq.lines.line[id].gpio = gpio;
	}

	return ret;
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

int auo_of_parse(struct auo_panel *p)
{
	int ret = auo_video_path_get(&p->seq.path, p->dev);

	if (ret)
		return ret;

	p->seq.power.host_needs_hpd = p->seq.path.needs_hpd;
	p->seq.power.host_forces_hpd = p->seq.path.force_hpd;
	p->seq.power.no_hpd = device_property_read_bool(p->dev, "no-hpd");
	p->seq.power.hpd_gpio = device_property_present(p->dev, "hpd-gpios");

	if (device_property_read_bool(p->dev, PREPARE_LATE) &&
	    !auo_set_prepare_prev_first(&p->seq.panel))
		dev_warn(p->dev, PREPARE_LATE " ignored: this kernel lacks prepare_prev_first, so VDD rises before the transmitter starts; use a newer kernel\n");

	return check_properties(p) ?: check_ports(p) ?: get_orientation(p) ?:
	       auo_line_get_regulator(&p->seq.lines, AUO_VDD, "power", &p->desc->vdd_mv) ?:
	       auo_line_get_regulator(&p->seq.lines, AUO_VLED, "backlight", &p->desc->vled_mv) ?:
	       get_ddc(p) ?: get_pins(p);
}
