// SPDX-License-Identifier: GPL-2.0-only
/* Checks the device-tree node and gets its suppliers. Moves no line. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include <drm/display/drm_dp_helper.h>

#include "panel.h"
#include "timing.h"

#define ODD_PIXELS	"dual-lvds-odd-pixels"
#define EVEN_PIXELS	"dual-lvds-even-pixels"

/* What a property may depend on */
enum { PWMS, NO_PWMS, HPD_PIN, HPD_WIRED, OVERDRIVE_PIN, SELFTEST_PIN };

static int cannot_get(struct auo_panel *p, const void *err, const char *name,
		      const char *suffix)
{
	return dev_err_probe(p->dev, PTR_ERR(err), "cannot get %s%s\n", name, suffix);
}

static int check_properties(struct auo_panel *p)
{
	static const char no_pin[] = "this panel has no such pin";
	static const struct {
		const char *name;
		const char *reason;
		u8 needs;
	} rules[] = {
		{ "backlight", "use either it or pwms", NO_PWMS },
		{ "backlight-supply", "it needs pwms", PWMS },
		{ "backlight-enable-gpios", "it needs pwms", PWMS },
		{ "no-hpd", no_pin, HPD_PIN },
		{ "hpd-gpios", no_pin, HPD_PIN },
		{ "hpd-gpios", "use either it or no-hpd", HPD_WIRED },
		{ "overdrive-gpios", no_pin, OVERDRIVE_PIN },
		{ "selftest-gpios", no_pin, SELFTEST_PIN },
	};
	bool has_pwms = device_property_present(p->dev, "pwms");
	const bool holds[] = {
		[PWMS] = has_pwms,
		[NO_PWMS] = !has_pwms,
		[HPD_PIN] = auo_is_edp(p),
		[HPD_WIRED] = !p->no_hpd,
		[OVERDRIVE_PIN] = p->desc->has_overdrive,
		[SELFTEST_PIN] = p->desc->has_selftest,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rules); i++)
		if (!holds[rules[i].needs] && device_property_present(p->dev, rules[i].name))
			return dev_err_probe(p->dev, -EINVAL, "%s is not allowed: %s\n",
					     rules[i].name, rules[i].reason);

	if (p->aux && !auo_is_edp(p))
		return dev_err_probe(p->dev, -EINVAL,
				     "aux-bus is not allowed: %s is an LVDS panel\n",
				     p->desc->name);

	return 0;
}

/* Returns what is wrong with one port of a dual link, or NULL. */
static const char *port_fault(struct device_node *np, u32 id, const char *mark,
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

	for (id = 0; p->desc->dual_link && id < channels; id++) {
		fault = port_fault(np, id, marks[id], marks[!id]);
		if (fault)
			return dev_err_probe(p->dev, -EINVAL,
					     "ports: port@%u %s; %s needs port@0 with %s and port@1 with %s\n",
					     id, fault, p->desc->name, marks[0], marks[1]);
	}

	extra = of_graph_get_port_by_id(np, channels);
	of_node_put(extra);
	if (extra)
		return dev_err_probe(p->dev, -EINVAL,
				     "ports: port@%u is not allowed: %s takes %u\n",
				     channels, p->desc->name, channels);

	return 0;
}

static int get_orientation(struct auo_panel *p)
{
	u32 degrees = 0;
	int ret;

	ret = of_drm_get_panel_orientation(p->dev->of_node, &p->orientation);
	if (!ret)
		return 0;

	if (device_property_read_u32(p->dev, "rotation", &degrees))
		return dev_err_probe(p->dev, ret,
				     "rotation has no value, allowed 0, 90, 180 or 270\n");

	return dev_err_probe(p->dev, ret, "rotation is %u, allowed 0, 90, 180 or 270\n",
			     degrees);
}

static int get_supply(struct auo_panel *p, enum auo_line_id id, const char *name,
		      const struct auo_range *mv)
{
	struct regulator *supply = devm_regulator_get_optional(p->dev, name);
	int uv;

	if (supply == ERR_PTR(-ENODEV))
		return 0;
	if (IS_ERR(supply))
		return cannot_get(p, supply, name, "-supply");

	/* A plain switch need not know its voltage. */
	uv = regulator_get_voltage(supply);
	if (uv > 0 && !auo_in_range(mv, uv / 1000))
		return dev_err_probe(p->dev, -EINVAL, "%s-supply is %d mV, allowed %u to %u\n",
				     name, uv / 1000, mv->min, mv->max);

	p->lines.line[id].supply = supply;
	return 0;
}

static int get_supplies(struct auo_panel *p)
{
	int ret;

	ret = get_supply(p, AUO_VDD, "power", &p->desc->vdd_mv);
	if (ret)
		return ret;

	if (!auo_line_is_wired(p, AUO_VDD))
		return dev_err_probe(p->dev, -EINVAL,
				     "power-supply is missing; it must name VDD's regulator\n");

	return get_supply(p, AUO_VLED, "backlight", &p->desc->vled_mv);
}

static int get_gpios(struct auo_panel *p)
{
	static const char * const names[AUO_NUM_LINES] = {
		[AUO_ENABLE] = "enable",
		[AUO_OVERDRIVE] = "overdrive",
		[AUO_SELFTEST] = "selftest",
		[AUO_LED_EN] = "backlight-enable",
	};
	struct gpio_desc *gpio;
	int id;

	for (id = 0; id < AUO_NUM_LINES; id++) {
		if (!names[id])
			continue;

		/* As it is: the bootloader may have lit the panel. */
		gpio = devm_gpiod_get_optional(p->dev, names[id], GPIOD_ASIS);
		if (IS_ERR(gpio))
			return cannot_get(p, gpio, names[id], "-gpios");

		p->lines.line[id].gpio = gpio;
	}

	return 0;
}

/* The GPIO may belong to a bridge that does not probe until it has found us. */
static int get_hpd(struct auo_panel *p)
{
	struct gpio_desc *hpd = devm_gpiod_get_optional(p->dev, "hpd", GPIOD_IN);

	p->hpd_is_late = hpd == ERR_PTR(-EPROBE_DEFER);
	if (p->hpd_is_late)
		return 0;
	if (IS_ERR(hpd))
		return cannot_get(p, hpd, "hpd", "-gpios");

	p->hpd = hpd;
	return 0;
}

static int explain_pwm_error(struct auo_panel *p, int err)
{
	struct device_node *chip = of_parse_phandle(p->dev->of_node, "pwms", 0);
	int given = device_property_count_u32(p->dev, "pwms") - 1;
	u32 wanted;
	int ret;

	ret = of_property_read_u32(chip, "#pwm-cells", &wanted);
	of_node_put(chip);

	if (!ret && given != wanted)
		return dev_err_probe(p->dev, err,
				     "pwms has %d cells after the phandle, but #pwm-cells is %u\n",
				     given, wanted);

	return cannot_get(p, ERR_PTR(err), "pwms", "");
}

static int get_pwm(struct auo_panel *p)
{
	struct pwm_device *pwm = devm_pwm_get(p->dev, NULL);
	const struct auo_range *hz = &p->desc->pwm_hz;
	u32 period;

	if (IS_ERR(pwm))
		return explain_pwm_error(p, PTR_ERR(pwm));

	pwm_init_state(pwm, &p->led.state);
	period = p->led.state.period;

	if (!period)
		return dev_err_probe(p->dev, -EINVAL, "pwms: the period must not be 0 ns\n");

	if (!auo_pwm_period_fits(p->desc, period))
		return dev_err_probe(p->dev, -EINVAL,
				     "pwms: a period of %u ns is %u Hz, allowed %u to %u Hz\n",
				     period, (u32)NSEC_PER_SEC / period, hz->min, hz->max);

	p->led.pwm = pwm;
	return 0;
}

/* Not &drm_panel.backlight: we need the time at which it goes dark. */
static int get_backlight(struct auo_panel *p)
{
	if (device_property_present(p->dev, "pwms"))
		return get_pwm(p);

	p->backlight = devm_of_find_backlight(p->dev);
	if (IS_ERR(p->backlight))
		return cannot_get(p, p->backlight, "backlight", "");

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
		p->ddc = p->aux ? &p->aux->ddc : NULL;
		return 0;
	}

	p->ddc = of_get_i2c_adapter_by_node(np);
	of_node_put(np);
	if (!p->ddc)
		return cannot_get(p, ERR_PTR(-EPROBE_DEFER), "ddc-i2c-bus", "");

	return devm_add_action_or_reset(p->dev, put_ddc, p->ddc);
}

int auo_of_parse(struct auo_panel *p)
{
	p->no_hpd = device_property_read_bool(p->dev, "no-hpd");

	return check_properties(p) ?: check_ports(p) ?: get_orientation(p) ?:
	       get_supplies(p) ?: get_gpios(p) ?: get_hpd(p) ?: get_backlight(p) ?:
	       get_ddc(p);
}
