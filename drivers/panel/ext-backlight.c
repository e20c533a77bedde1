// SPDX-License-Identifier: GPL-2.0-only
/*
 * Uses another driver's backlight device as the panel's brightness control.
 *
 * User space can turn that device on and off at any time, and the backlight
 * core notifies no one. To keep VLED, PWM and LED_EN in order, this file
 * intercepts the device's update_status operation.
 */

#include <linux/device.h>
#include <linux/of.h>

#include "desc.h"
#include "ext-backlight.h"
#include "quirks.h"

/**
 * auo_ext_backlight_brightness() - get the brightness that user space asks for
 * @ext: the external backlight
 *
 * Return: the brightness, or 0 if the device is blanked or has lost its driver.
 */
unsigned int auo_ext_backlight_brightness(const struct auo_ext_backlight *ext)
{
	if (ext->gone || !ext->bd->ops)
		return 0;

	return backlight_get_brightness(ext->bd);
}

/**
 * auo_ext_backlight_set() - call the external backlight's own driver
 * @ext: the external backlight; the caller holds the device's update_lock
 * @on: true to apply the device's properties, false to turn it off whatever they say
 *
 * Return: 0, or a negative error code.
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

	/*
	 * Some drivers look only at the state, the power or the brightness, so
	 * set all three for this call. sysfs reads the brightness without a lock
	 * and could show the 0, so skip that one where it is known to be needless.
	 */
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

static int intercepted_update_status(struct backlight_device *bd)
{
	struct auo_ext_backlight *ext = container_of(bd->ops, struct auo_ext_backlight, ops);

	return ext->changed(ext);
}

/* If no device link unbinds the panel first, this is the last chance to turn off in order. */
static int provider_unbinding(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct auo_ext_backlight *ext = container_of(nb, struct auo_ext_backlight, unbinding);

	if (event != BUS_NOTIFY_UNBIND_DRIVER || dev != ext->provider || ext->gone)
		return NOTIFY_DONE;

	dev_warn(ext->dev,
		 "the backlight's driver is being unbound, so the backlight stays off; bind that driver again, then rebind the panel\n");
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

/**
 * auo_ext_backlight_intercept() - receive the device's updates until the panel is unbound
 * @ext: the external backlight
 * @changed: replaces the device's update_status, and calls auo_ext_backlight_set()
 *
 * Return: 0, or a negative error code.
 */
int auo_ext_backlight_intercept(struct auo_ext_backlight *ext,
				int (*changed)(struct auo_ext_backlight *ext))
{
	ext->changed = changed;
	ext->ops = *ext->driver_ops;
	ext->ops.update_status = intercepted_update_status;
	ext->unbinding.notifier_call = provider_unbinding;

	get_device(ext->provider);
	swap_ops(ext->bd, ext->driver_ops, &ext->ops);
	if (ext->provider->bus)
		bus_register_notifier(ext->provider->bus, &ext->unbinding);

	return devm_add_action_or_reset(ext->dev, stop_intercepting, ext);
}

static bool levels_descend(struct device_node *np)
{
	int count = of_property_count_u32_elems(np, "brightness-levels");
	u32 first, last;

	/* Entry 0 means off, so skip it unless it is one end of a two-entry range. */
	return count > 1 &&
	       !of_property_read_u32_index(np, "brightness-levels", count > 2 ? 1 : 0, &first) &&
	       !of_property_read_u32_index(np, "brightness-levels", count - 1, &last) &&
	       first > last;
}

static void parse_pwm_backlight(struct auo_ext_backlight *ext, struct device_node *np)
{
	struct of_phandle_args pwm;
	bool can_stop;

	if (of_parse_phandle_with_args(np, "pwms", "#pwm-cells", 0, &pwm))
		return;

	/* The period follows the channel, which a specifier with one cell leaves out. */
	if (pwm.args_count == 1)
		ext->period = pwm.args[0];
	else if (pwm.args_count > 1)
		ext->period = pwm.args[1];
	of_node_put(pwm.np);

	/* Without a supply or GPIO, pwm-backlight only asks for 0 %, and ignores errors. */
	can_stop = ext->has_pins || !(auo_pwm_quirks(np) & AUO_QUIRK_PWM_LACKS_ZERO);
	ext->levels_descend = levels_descend(np);
	ext->pwm_is_known = can_stop && !ext->levels_descend;
}

/**
 * auo_ext_backlight_get() - get the device in the panel's "backlight" property
 * @ext: zeroed structure; &auo_ext_backlight.bd stays NULL if there is no usable device
 * @dev: the panel
 *
 * The device is not put in &drm_panel.backlight, because DRM would then switch
 * it without the panel's delays.
 *
 * Return: 0, or a negative error code.
 */
int auo_ext_backlight_get(struct auo_ext_backlight *ext, struct device *dev)
{
	struct backlight_device *bd = devm_of_find_backlight(dev);
	struct device_node *np;

	if (IS_ERR(bd))
		return dev_err_probe(dev, PTR_ERR(bd), "cannot get backlight\n");
	if (!bd)
		return 0;

	/* The backlight core publishes a device before it sets its operations. */
	ext->driver_ops = READ_ONCE(bd->ops);
	if (!ext->driver_ops)
		return dev_err_probe(dev, -EPROBE_DEFER, "backlight is not ready\n");
	if (!ext->driver_ops->update_status)
		return 0;

	np = bd->dev.parent->of_node;
	if (ext->driver_ops->update_status == intercepted_update_status ||
	    of_match_node(auo_of_match, np)) {
		dev_warn(dev,
			 "backlight ignored: another panel already controls it; give each panel its own backlight\n");
		return 0;
	}

	ext->dev = dev;
	ext->bd = bd;
	ext->provider = bd->dev.parent;
	ext->honours_blank = auo_quirks(np) & AUO_QUIRK_HONOURS_BLANK;
	ext->has_pins = of_find_property(np, "power-supply", NULL) ||
			of_find_property(np, "enable-gpios", NULL);

	if (of_device_is_compatible(np, "pwm-backlight"))
		parse_pwm_backlight(ext, np);

	return 0;
}
