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
#include "separate.h"

unsigned int auo_separate_level(const struct auo_separate *separate)
{
	return separate->gone || !separate->bd->ops ? 0 : backlight_get_brightness(separate->bd);
}

/*
 * Drivers differ in what they obey: the blanking state, the power or only the
 * brightness. So all three say "off" for the duration of the call. sysfs reads
 * the brightness without a lock, so it is left alone where that is known to work.
 */
int auo_separate_dim(struct auo_separate *separate, bool lit)
{
	struct backlight_device *bd = separate->bd;
	struct backlight_properties saved = bd->props;
	int ret;

	if (!bd->ops)
		return 0;
	if (lit)
		return separate->its_ops->update_status(bd);

	bd->props.state |= BL_CORE_FBBLANK;
	bd->props.power = BACKLIGHT_POWER_OFF;
	if (!separate->honours_blank)
		bd->props.brightness = 0;

	ret = separate->its_ops->update_status(bd);

	bd->props.brightness = saved.brightness;
	bd->props.power = saved.power;
	bd->props.state = saved.state;

	return ret;
}

static int update_status(struct backlight_device *bd)
{
	struct auo_separate *separate = container_of(bd->ops, struct auo_separate, ops);

	return separate->changed(separate);
}

/* Where no device link unbinds the panel first, this is the last chance to go dark in order. */
static int provider_unbinding(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct auo_separate *separate = container_of(nb, struct auo_separate, unbinding);

	if (event != BUS_NOTIFY_UNBIND_DRIVER || dev != separate->provider || separate->gone)
		return NOTIFY_DONE;

	dev_warn(separate->dev, "the backlight's driver is being unbound, so the backlight stays off; bind that driver again, then rebind the panel\n");
	guard(mutex)(&separate->bd->ops_lock);
	separate->gone = true;
	backlight_update_status(separate->bd);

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

static void stop_following(void *data)
{
	struct auo_separate *separate = data;

	if (separate->provider->bus)
		bus_unregister_notifier(separate->provider->bus, &separate->unbinding);
	swap_ops(separate->bd, &separate->ops, separate->its_ops);
	put_device(separate->provider);
}

int auo_separate_follow(struct auo_separate *separate, int (*changed)(struct auo_separate *))
{
	separate->changed = changed;
	separate->ops = *separate->its_ops;
	separate->ops.update_status = update_status;
	separate->unbinding.notifier_call = provider_unbinding;

	get_device(separate->provider);
	swap_ops(separate->bd, separate->its_ops, &separate->ops);
	if (separate->provider->bus)
		bus_register_notifier(separate->provider->bus, &separate->unbinding);

	return devm_add_action_or_reset(separate->dev, stop_following, separate);
}

/* The first entry stands for off, so it counts only where there is just one more. */
static bool levels_fall(struct device_node *np)
{
	int count = of_property_count_u32_elems(np, "brightness-levels");
	u32 dimmest, brightest;

	return count > 1 &&
	       !of_property_read_u32_index(np, "brightness-levels", count > 2, &dimmest) &&
	       !of_property_read_u32_index(np, "brightness-levels", count - 1, &brightest) &&
	       dimmest > brightest;
}

/* Not &drm_panel.backlight: DRM would switch that without our waits. */
int auo_separate_get(struct auo_separate *separate, struct device *dev)
{
	struct backlight_device *bd = devm_of_find_backlight(dev);
	struct of_phandle_args pwm;
	struct device_node *np;

	if (IS_ERR_OR_NULL(bd))
		return bd ? dev_err_probe(dev, PTR_ERR(bd), "cannot get backlight\n") : 0;

	/* The class publishes a device before it gives it its ops. */
	separate->its_ops = READ_ONCE(bd->ops);
	if (!separate->its_ops)
		return dev_err_probe(dev, -EPROBE_DEFER, "backlight is not ready\n");
	if (!separate->its_ops->update_status)
		return 0;

	if (separate->its_ops->update_status == update_status ||
	    of_match_node(auo_of_match, bd->dev.parent->of_node)) {
		dev_warn(dev, "backlight ignored: another panel already controls it; give each panel its own backlight\n");
		return 0;
	}

	separate->dev = dev;
	separate->bd = bd;
	separate->provider = bd->dev.parent;

	np = separate->provider->of_node;
	separate->honours_blank = auo_quirks(np) & AUO_QUIRK_HONOURS_BLANK;
	separate->has_pins = of_find_property(np, "power-supply", NULL) ||
			     of_find_property(np, "enable-gpios", NULL);

	if (!of_device_is_compatible(np, "pwm-backlight") ||
	    of_parse_phandle_with_args(np, "pwms", "#pwm-cells", 0, &pwm))
		return 0;

	/* A chip with one channel and one cell leaves the channel out. */
	separate->period = pwm.args_count ? pwm.args[pwm.args_count > 1] : 0;
	of_node_put(pwm.np);

	/* With no pins, pwm-backlight only asks for 0 %, and drops any error. */
	separate->levels_fall = levels_fall(np);
	separate->shows_pwm = !separate->levels_fall &&
			      (separate->has_pins || !(auo_pwm_quirks(np) & AUO_QUIRK_PWM_LACKS_ZERO));

	return 0;
}
