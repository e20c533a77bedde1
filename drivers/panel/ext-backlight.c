// SPDX-License-Identifier: GPL-2.0-only
/*
 * A backlight device of another driver, as the panel's dimmer.
 *
 * User space can stop and start it at any time, and the class tells no one.
 * Only a driver that stands in front of it can keep the pins' order.
 */

#include <linux/device.h>
#include <linux/of.h>

#include "desc.h"
#include "quirks.h"
#include "ext-backlight.h"

unsigned int auo_ext_backlight_brightness(const struct auo_ext_backlight *ext)
{
	return ext->gone || !ext->bd->ops ? 0 : backlight_get_brightness(ext->bd);
}

/*
 * Drivers differ in what they obey: the blanking state, the power or only the
 * brightness. So all three say "off" for the duration of the call. sysfs reads
 * the brightness without a lock, so it is left alone where that is known to work.
 */
int auo_ext_backlight_set(struct auo_ext_backlight *ext, bool on)
{
	struct backlight_device *bd = ext->bd;
	struct backlight_properties saved = bd->props;
	int ret;

	if (!bd->ops)
		return 0;
	if (on)
		return ext->driver_ops->update_status(bd);

	bd->props.state |= BL_CORE_FBBLANK;
	bd->props.power = BACKLIGHT_POWER_OFF;
	if (!ext->honours_blank)
		bd->props.brightness = 0;

	ret = ext->driver_ops->update_status(bd);

	bd->props.brightness = saved.brightness;
	bd->props.power = saved.power;
	bd->props.state = saved.state;

	return ret;
}

static int update_status(struct backlight_device *bd)
{
	struct auo_ext_backlight *ext = container_of(bd->ops, struct auo_ext_backlight, ops);

	return ext->changed(ext);
}

/* Where no device link unbinds the panel first, this is the last chance to go dark in order. */
static int provider_unbinding(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct auo_ext_backlight *ext = container_of(nb, struct auo_ext_backlight, unbinding);

	if (event != BUS_NOTIFY_UNBIND_DRIVER || dev != ext->provider || ext->gone)
		return NOTIFY_DONE;

	dev_warn(ext->dev, "the backlight's driver is being unbound, so the backlight stays off; bind that driver again, then rebind the panel\n");
	guard(mutex)(&ext->bd->ops_lock);
	ext->gone = true;
	backlight_update_status(ext->bd);

	return NOTIFY_OK;
}

static void swap_ops(struct backlight_device *bd, const struct backlight_ops *from,
		     const struct backlight_ops *to)
{
	guard(mutex)(&bd->ops_lock);
	guard(mutex)(&bd->update_lock);
	if (bd->ops == from)
		bd->ops = to;
}

static void stop_intercepting(void *data)
{
	struct auo_ext_backlight *ext = data;

	if (ext->provider->bus)
		bus_unregister_notifier(ext->provider->bus, &ext->unbinding);
	swap_ops(ext->bd, &ext->ops, ext->driver_ops);
	put_device(ext->provider);
}

int auo_ext_backlight_intercept(struct auo_ext_backlight *ext, int (*changed)(struct auo_ext_backlight *))
{
	ext->changed = changed;
	ext->ops = *ext->driver_ops;
	ext->ops.update_status = update_status;
	ext->unbinding.notifier_call = provider_unbinding;

	get_device(ext->provider);
	swap_ops(ext->bd, ext->driver_ops, &ext->ops);
	if (ext->provider->bus)
		bus_register_notifier(ext->provider->bus, &ext->unbinding);

	return devm_add_action_or_reset(ext->dev, stop_intercepting, ext);
}

/* The first entry stands for off, so it counts only where there is just one more. */
static bool levels_descend(struct device_node *np)
{
	int count = of_property_count_u32_elems(np, "brightness-levels");
	u32 dimmest, brightest;

	return count > 1 &&
	       !of_property_read_u32_index(np, "brightness-levels", count > 2, &dimmest) &&
	       !of_property_read_u32_index(np, "brightness-levels", count - 1, &brightest) &&
	       dimmest > brightest;
}

/* Not &drm_panel.backlight: DRM would switch that without our waits. */
int auo_ext_backlight_get(struct auo_ext_backlight *ext, struct device *dev)
{
	struct backlight_device *bd = devm_of_find_backlight(dev);
	struct of_phandle_args pwm;
	struct device_node *np;

	if (IS_ERR_OR_NULL(bd))
		return bd ? dev_err_probe(dev, PTR_ERR(bd), "cannot get backlight\n") : 0;

	/* The class publishes a device before it gives it its ops. */
	ext->driver_ops = READ_ONCE(bd->ops);
	if (!ext->driver_ops)
		return dev_err_probe(dev, -EPROBE_DEFER, "backlight is not ready\n");
	if (!ext->driver_ops->update_status)
		return 0;

	if (ext->driver_ops->update_status == update_status ||
	    of_match_node(auo_of_match, bd->dev.parent->of_node)) {
		dev_warn(dev, "backlight ignored: another panel already controls it; give each panel its own backlight\n");
		return 0;
	}

	ext->dev = dev;
	ext->bd = bd;
	ext->provider = bd->dev.parent;

	np = ext->provider->of_node;
	ext->honours_blank = auo_quirks(np) & AUO_QUIRK_HONOURS_BLANK;
	ext->has_pins = of_find_property(np, "power-supply", NULL) ||
			     of_find_property(np, "enable-gpios", NULL);

	if (!of_device_is_compatible(np, "pwm-backlight") ||
	    of_parse_phandle_with_args(np, "pwms", "#pwm-cells", 0, &pwm))
		return 0;

	/* A chip with one channel and one cell leaves the channel out. */
	ext->period = pwm.args_count ? pwm.args[pwm.args_count > 1] : 0;
	of_node_put(pwm.np);

	/* With no pins, pwm-backlight only asks for 0 %, and drops any error. */
	ext->levels_descend = levels_descend(np);
	ext->pwm_is_known = !ext->levels_descend &&
			      (ext->has_pins || !(auo_pwm_quirks(np) & AUO_QUIRK_PWM_LACKS_ZERO));

	return 0;
}
