// SPDX-License-Identifier: GPL-2.0-only
/* DRM panel driver for AUO notebook panels: probe, and registration with DRM and the buses. */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_device.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/reboot.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>
#include <drm/drm_device.h>

#include "panel.h"

static struct auo_panel *to_auo_panel(struct drm_panel *panel)
{
	return container_of(panel, struct auo_panel, seq.panel);
}

/*
 * A display driver that creates its own connector may never ask for the
 * orientation. Once its DRM device is registered, no property can be added, and
 * the orientation reaches only the console.
 */
static void set_connector_orientation(struct auo_panel *p, struct drm_connector *connector)
{
	static const char * const options[] = {
		[DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP] = "upside_down",
		[DRM_MODE_PANEL_ORIENTATION_LEFT_UP] = "left_side_up",
		[DRM_MODE_PANEL_ORIENTATION_RIGHT_UP] = "right_side_up",
	};
	struct drm_display_info *info = &connector->display_info;

	if (!connector->dev->registered) {
		drm_connector_set_panel_orientation(connector, p->orientation);
	} else if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN &&
		   p->orientation > DRM_MODE_PANEL_ORIENTATION_NORMAL) {
		info->panel_orientation = p->orientation;
		dev_warn(p->dev,
			 "the display driver registered its connector without asking for the rotation, so only the console is rotated; to rotate user space too, boot with video=%s:panel_orientation=%s\n",
			 connector->name, options[p->orientation]);
	}
}

static int auo_panel_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct auo_panel *p = to_auo_panel(panel);

	auo_links_add(&p->links, connector->dev->dev);
	set_connector_orientation(p, connector);

	return auo_get_modes(&p->modes, &p->seq, connector);
}

static enum drm_panel_orientation auo_panel_get_orientation(struct drm_panel *panel)
{
	return to_auo_panel(panel)->orientation;
}

static const struct drm_panel_funcs auo_panel_funcs = {
	.prepare = auo_prepare,
	.enable = auo_enable,
	.disable = auo_disable,
	.unprepare = auo_unprepare,
	.get_modes = auo_panel_get_modes,
	.get_orientation = auo_panel_get_orientation,
};

static void remove_panel(void *panel)
{
	drm_panel_remove(panel);
}

/* All drivers have been shut down, so any video that still runs will not be stopped. */
static int auo_panel_restart(struct sys_off_data *data)
{
	auo_teardown(data->cb_data);
	return NOTIFY_DONE;
}

static int auo_panel_probe(struct device *dev, struct drm_dp_aux *aux)
{
	const struct auo_desc *desc = of_device_get_match_data(dev);
	const struct auo_ext_backlight *ext;
	struct auo_panel *p;
	int ret;

	if (!desc)
		return -ENODEV;

	p = devm_drm_panel_alloc(dev, struct auo_panel, seq.panel, &auo_panel_funcs,
				 desc->connector_type);
	if (IS_ERR(p))
		return PTR_ERR(p);

	p->dev = dev;
	p->desc = desc;
	auo_sequence_init(&p->seq, dev, desc);
	auo_monitor_init(&p->monitor, &p->seq.lines);
	p->seq.power.aux = aux;
	dev_set_drvdata(dev, &p->seq);

	ret = auo_of_parse(p);
	if (ret)
		return ret;

	ret = auo_modes_init(&p->modes, dev, desc);
	if (ret)
		return ret;

	ext = &p->seq.backlight.ext;
	p->monitor.pwm_is_unknown = ext->bd && !ext->pwm_is_known;
	auo_check_wiring(&p->seq);

	ret = auo_sequence_start(&p->seq);
	if (ret)
		return ret;

	ret = auo_links_init(&p->links, dev, aux ? aux->dev : NULL, ext->provider);
	if (ret)
		return ret;

	ret = devm_register_sys_off_handler(dev, SYS_OFF_MODE_RESTART_PREPARE, SYS_OFF_PRIO_DEFAULT,
					    auo_panel_restart, &p->seq);
	if (ret)
		return ret;

	auo_debugfs_add(p);
	drm_panel_add(&p->seq.panel);

	return devm_add_action_or_reset(dev, remove_panel, &p->seq.panel);
}

static int auo_platform_probe(struct platform_device *pdev)
{
	return auo_panel_probe(&pdev->dev, NULL);
}

/* Not every display driver turns the panel off at shutdown, and a boot splash has none. */
static void auo_platform_shutdown(struct platform_device *pdev)
{
	auo_shutdown(platform_get_drvdata(pdev));
}

static struct platform_driver auo_platform_driver = {
	.driver = {
		.name = "panel-auo-notebook",
		.of_match_table = auo_of_match,
		.pm = pm_sleep_ptr(&auo_pm_ops),
	},
	.probe = auo_platform_probe,
	.shutdown = auo_platform_shutdown,
};

static int auo_aux_probe(struct dp_aux_ep_device *aux_ep)
{
	return auo_panel_probe(&aux_ep->dev, aux_ep->aux);
}

static void auo_aux_shutdown(struct dp_aux_ep_device *aux_ep)
{
	auo_shutdown(dev_get_drvdata(&aux_ep->dev));
}

static struct dp_aux_ep_driver auo_aux_driver = {
	.driver = {
		.name = "panel-auo-notebook",
		.of_match_table = auo_of_match,
		.pm = pm_sleep_ptr(&auo_pm_ops),
	},
	.probe = auo_aux_probe,
	.shutdown = auo_aux_shutdown,
};

/* An in-tree driver may have bound to one of our panels through a fallback compatible. */
static int warn_if_bound_elsewhere(struct device *dev, void *our_driver)
{
	if (!of_match_device(auo_of_match, dev))
		return 0;

	device_lock(dev);
	if (dev->driver && dev->driver != our_driver)
		pr_warn("panel-auo-notebook: %s has bound to %pOF, so the panel's power sequence is not enforced; remove the node's %s\n",
			dev->driver->name, dev->of_node,
			auo_host_needs_panel_lvds(dev) ? "data-mapping" : "fallback compatible");
	device_unlock(dev);

	return 0;
}

static int __init auo_panel_init(void)
{
	struct device_driver *aux = &auo_aux_driver.driver;
	int ret;

	auo_debugfs_init();

	ret = platform_driver_register(&auo_platform_driver);
	if (ret)
		goto err_debugfs;

	if (AUO_HAS_AUX_BUS) {
		ret = dp_aux_dp_driver_register(&auo_aux_driver);
		if (ret)
			goto err_platform;

		bus_for_each_dev(aux->bus, NULL, aux, warn_if_bound_elsewhere);
	}

	bus_for_each_dev(&platform_bus_type, NULL, &auo_platform_driver.driver,
			 warn_if_bound_elsewhere);

	return 0;

err_platform:
	platform_driver_unregister(&auo_platform_driver);
err_debugfs:
	auo_debugfs_exit();

	return ret;
}
module_init(auo_panel_init);

static void __exit auo_panel_exit(void)
{
	if (AUO_HAS_AUX_BUS)
		dp_aux_dp_driver_unregister(&auo_aux_driver);
	platform_driver_unregister(&auo_platform_driver);
	auo_debugfs_exit();
}
module_exit(auo_panel_exit);

MODULE_AUTHOR("The panel-auo-notebook project");
MODULE_DESCRIPTION("AUO B150XG02, B154EW01, B156ZAN03.4 and B173HW02 panels");
MODULE_LICENSE("GPL");
