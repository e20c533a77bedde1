/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The drivers are written for the newest kernel. This header makes older ones look
 * the same. Kbuild includes it before each source file, and passes the COMPAT_*
 * flags that features.sh prints.
 */
#ifndef AUO_COMPAT_H
#define AUO_COMPAT_H

#if !defined(COMPAT_IS_I2C_DRIVER) && (!IS_ENABLED(CONFIG_DRM_PANEL) || \
	!IS_ENABLED(CONFIG_VIDEOMODE_HELPERS) || !IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE))
#error "The kernel needs DRM_PANEL, VIDEOMODE_HELPERS and BACKLIGHT_CLASS_DEVICE"
#endif

/* The AUX bus had this Kconfig symbol until about Linux 6.10. */
#ifdef CONFIG_DRM_DP_AUX_BUS
#define CONFIG_DRM_DISPLAY_DP_AUX_BUS 1
#endif
#ifdef CONFIG_DRM_DP_AUX_BUS_MODULE
#define CONFIG_DRM_DISPLAY_DP_AUX_BUS_MODULE 1
#endif

#ifdef COMPAT_NO_PANEL_ALLOC
#include <linux/device.h>
#include <drm/drm_panel.h>

static inline void *compat_panel_alloc(struct device *dev, size_t size, size_t offset,
				       const struct drm_panel_funcs *funcs, int connector)
{
	void *outer = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!outer)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(outer + offset, dev, funcs, connector);
	return outer;
}

#define devm_drm_panel_alloc(dev, outer, field, funcs, connector) \
	compat_panel_alloc(dev, sizeof(outer), offsetof(outer, field), funcs, connector)
#endif

#ifdef COMPAT_NO_EDID_ADD_MODES
#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_property.h>

/* This kernel's drm_edid_connector_update() also adds the modes, so use two older calls. */
#define drm_edid_connector_update(connector, edid) \
	drm_connector_update_edid_property(connector, drm_edid_raw(edid))

static inline int drm_edid_connector_add_modes(struct drm_connector *connector)
{
	struct drm_property_blob *blob = connector->edid_blob_ptr;

	return blob ? drm_add_edid_modes(connector, blob->data) : 0;
}
#endif

#ifdef COMPAT_NO_DPCD_SET_POWERED
#include <drm/display/drm_dp_helper.h>

/* On this kernel, AUX transfers to an unpowered panel time out instead of failing at once. */
static inline void drm_dp_dpcd_set_powered(struct drm_dp_aux *aux, bool powered)
{
}
#endif

#ifdef COMPAT_NO_PWM_MIGHT_SLEEP
#include <linux/pwm.h>
#define pwm_apply_might_sleep pwm_apply_state
#endif

#ifdef COMPAT_NO_BACKLIGHT_POWER
#include <linux/fb.h>
#define BACKLIGHT_POWER_OFF FB_BLANK_POWERDOWN
#endif

#ifdef COMPAT_NO_PWM_GET_STATE_HW
#include <linux/pwm.h>

/* On early 6.1 get_state() returns void, so a failed read shows as a zeroed state. */
static inline int pwm_get_state_hw(struct pwm_device *pwm, struct pwm_state *state)
{
	if (!IS_ENABLED(CONFIG_PWM) || !pwm->chip->ops->get_state)
		return -EOPNOTSUPP;

	*state = (struct pwm_state){};
	pwm->chip->ops->get_state(pwm->chip, pwm, state);
	return 0;
}
#endif

#ifdef COMPAT_NO_GUARD
#include <linux/mutex.h>

static inline struct mutex *compat_lock_mutex(struct mutex *lock)
{
	mutex_lock(lock);
	return lock;
}

static inline void compat_unlock(struct mutex **lock)
{
	mutex_unlock(*lock);
}

/* Supports only mutexes; the drivers use guard() for nothing else. */
#pragma GCC diagnostic ignored "-Wdeclaration-after-statement"
#undef guard
#define guard(kind) \
	struct mutex *__UNIQUE_ID(held) __maybe_unused __attribute__((cleanup(compat_unlock))) = \
		compat_lock_##kind
#endif

#ifdef COMPAT_NO_HRTIMER_SETUP
#include <linux/hrtimer.h>

static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifdef COMPAT_NO_GPIO_DEVICE_FIND
#include <linux/gpio/driver.h>
#include <linux/of.h>

static inline int compat_chip_has_fwnode(struct gpio_chip *chip, void *fwnode)
{
#if defined(COMPAT_GPIO_CHIP_HAS_OF_NODE) && defined(CONFIG_OF_GPIO)
	return of_fwnode_handle(chip->of_node) == fwnode;
#else
	if (chip->fwnode)
		return chip->fwnode == fwnode;

	/* A chip without its own node uses its parent's. */
	return chip->parent && dev_fwnode(chip->parent) == fwnode;
#endif
}

/* The result is only compared with NULL, so it needs no reference. */
#define gpio_device_find_by_fwnode(fwnode) ((void *)gpiochip_find(fwnode, compat_chip_has_fwnode))
#define gpio_device_put(chip) ((void)(chip))
#endif

#ifdef COMPAT_VOID_GPIOD_SET
#include <linux/gpio/consumer.h>

static inline int compat_gpiod_set(struct gpio_desc *gpio, int value)
{
	gpiod_set_value_cansleep(gpio, value);
	return 0;
}

#define gpiod_set_value_cansleep compat_gpiod_set
#endif

#ifdef COMPAT_NO_PREPARE_PREV_FIRST
#define auo_set_prepare_prev_first(panel) ((void)(panel), false)
#endif

#ifdef COMPAT_NO_PANEL_ENABLED_FOLLOWERS
#define auo_follower_needs_backlight(panel) ((void)(panel), false)
#endif

#ifdef COMPAT_ORIENTATION_IN_DRM_PANEL
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
#endif

/* This renames every member called "probe", so it comes last, and only for I2C drivers. */
#if defined(COMPAT_I2C_PROBE_NEW) && defined(COMPAT_IS_I2C_DRIVER)
#include <linux/i2c.h>
#define probe probe_new
#endif

#endif
