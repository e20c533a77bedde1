/* SPDX-License-Identifier: GPL-2.0-only */
/* The differences between kernels that affect only the simulated board and the tests */
#ifndef AUO_COMPAT_SIM_H
#define AUO_COMPAT_SIM_H

#include "compat.h"

/* hex2bin() has moved from kernel.h to a header that Linux 6.1 does not have. */
#ifndef COMPAT_NO_HEX_H
#include <linux/hex.h>
#endif

#ifdef COMPAT_NO_GPIO_DELAY
#define SIM_HAS_GPIO_DELAY false
#else
#define SIM_HAS_GPIO_DELAY true
#endif

#ifdef COMPAT_NO_PREPARE_PREV_FIRST
#define SIM_HAS_PREPARE_PREV_FIRST false
#else
#define SIM_HAS_PREPARE_PREV_FIRST true
#endif

#ifdef COMPAT_NO_PANEL_ENABLED_FOLLOWERS
#define SIM_HAS_PANEL_ENABLED 0
#else
#define SIM_HAS_PANEL_ENABLED 1
#endif

/*
 * Removing a regulator cancels its idle runtime PM work under the regulators' lock.
 * This kernel's lockdep reports that as a deadlock with any autosuspend callback
 * that switches a regulator.
 */
#ifdef COMPAT_IDLE_WORK_IS_A_LOCK
#define SIM_MAY_AUTOSUSPEND false
#else
#define SIM_MAY_AUTOSUSPEND true
#endif

#ifdef COMPAT_NO_PWMCHIP_ALLOC
#include <linux/device.h>
#include <linux/pwm.h>

#define pwmchip_parent(chip) ((chip)->dev)

static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t unused)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;
	return chip;
}
#endif

#ifdef COMPAT_FWNODE_FLAGS_ARE_MASKS
#define fwnode_set_flag(fwnode, mask) ((fwnode)->flags |= (mask))
#endif

#ifdef COMPAT_ATOMIC_STATE
#include <drm/drm_atomic.h>

/* The macro below also renames calls of the function drm_atomic_commit(), so define an alias. */
static inline int drm_atomic_state(struct drm_atomic_state *state)
{
	return drm_atomic_commit(state);
}

#define drm_atomic_commit drm_atomic_state
#define drm_atomic_commit_alloc drm_atomic_state_alloc
#define drm_atomic_commit_clear drm_atomic_state_clear
#define drm_atomic_commit_put drm_atomic_state_put
#endif

#ifdef COMPAT_GENERATOR_WITHOUT_TEST
#define GENERATOR(name) const void *(name)(const void *prev, char *desc)
#endif

#ifdef COMPAT_DRIVER_DATE
#define SIM_DRIVER_VERSION .date = "0"
#endif

#ifdef COMPAT_VOID_GPIO_SET
#define gpio_setter(function) ((void *)(function))
#endif

#ifdef COMPAT_IMX_LEGACY_BRIDGE
#define devm_drm_of_display_mode_bridge devm_imx_drm_legacy_bridge
#endif

#ifdef COMPAT_FIND_PANEL_TAKES_NO_REFERENCE
#include <drm/drm_panel.h>
#define drm_panel_put(panel) ((void)(panel))
#endif

#endif
