// SPDX-License-Identifier: GPL-2.0-only
/* DRM panel driver for AUO notebook panels: the glue to DRM and to the buses. */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_device.h>
#include <linux/platform_device.h>
#include <linux/pm.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/drm_device.h>

#include "panel.h"

static struct auo_panel *to_auo_panel(struct drm_panel *panel)
{
	return container_of(panel, struct auo_panel, base);
}

static int auo_panel_prepare(struct drm_panel *panel)
{
	return auo_prepare(to_auo_panel(panel));
}

static int auo_panel_enable(struct drm_panel *panel)
{
	return auo_enable(to_auo_panel(panel));
}

/*
 * The way down reports no error. DRM would take the panel to be still on, and
 * skip the next prepare or enable.
 */
static int auo_panel_disable(struct drm_panel *panel)
{
	auo_disable(to_auo_panel(panel));
	return 0;
}

static int auo_panel_unprepare(struct drm_panel *panel)
{
	auo_unprepare(to_auo_panel(panel));
	return 0;
}

static int auo_panel_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct auo_panel *p = to_auo_panel(panel);

	auo_link_consumers(p, connector->dev->dev);

	return auo_get_modes(p, connector);
}

static enum drm_panel_orientation auo_panel_get_orientation(struct drm_panel *panel)
{
	return to_auo_panel(panel)->orientation;
}

static const struct drm_panel_funcs auo_panel_funcs = {
	.prepare = auo_panel_prepare,
	.enable = auo_panel_enable,
	.disable = auo_panel_disable,
	.unprepare = auo_panel_unprepare,
	.get_modes = auo_panel_get_modes,
	.get_orientation = auo_panel_get_orientation,
};

static void remove_panel(void *panel)
{
	drm_panel_remove(panel);
}

static int auo_panel_probe(struct device *dev, struct drm_dp_aux *aux)
{
	const struct auo_desc *desc = of_device_get_match_data(dev);
	struct auo_panel *p;
	int ret;

	if (!desc)
		return -ENODEV;

	p = devm_drm_panel_alloc(dev, struct auo_panel, base, &auo_panel_funcs,
				 desc->connector_type);
	if (IS_ERR(p))
		return PTR_ERR(p);

	p->dev = dev;
	p->desc = desc;
	p->aux = aux;
	auo_sequence_init(p);
	dev_set_drvdata(dev, p);

	ret = auo_of_parse(p);
	if (ret)
		return ret;

	ret = auo_modes_init(p);
	if (ret)
		return ret;

	ret = auo_take_over(p);
	if (ret)
		return ret;

	auo_debugfs_add(p);
	drm_panel_add(&p->base);

	return devm_add_action_or_reset(dev, remove_panel, &p->base);
}

static int auo_panel_suspend(struct device *dev)
{
	auo_suspend(dev_get_drvdata(dev));
	return 0;
}

static int auo_panel_resume(struct device *dev)
{
	auo_resume(dev_get_drvdata(dev));
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(auo_panel_pm_ops, auo_panel_suspend, auo_panel_resume);

static int auo_platform_probe(struct platform_device *pdev)
{
	return auo_panel_probe(&pdev->dev, NULL);
}

static struct platform_driver auo_platform_driver = {
	.driver = {
		.name = "panel-auo-notebook",
		.of_match_table = auo_of_match,
		.pm = pm_sleep_ptr(&auo_panel_pm_ops),
	},
	.probe = auo_platform_probe,
};

static int auo_aux_probe(struct dp_aux_ep_device *aux_ep)
{
	return auo_panel_probe(&aux_ep->dev, aux_ep->aux);
}

static struct dp_aux_ep_driver auo_aux_driver = {
	.driver = {
		.name = "panel-auo-notebook",
		.of_match_table = auo_of_match,
		.pm = pm_sleep_ptr(&auo_panel_pm_ops),
	},
	.probe = auo_aux_probe,
};

static int __init auo_panel_init(void)
{
	int ret;

	auo_debugfs_init();

	ret = platform_driver_register(&auo_platform_driver);
	if (ret)
		goto remove_debugfs;

	if (AUO_HAS_AUX_BUS) {
		ret = dp_aux_dp_driver_register(&auo_aux_driver);
		if (ret)
			goto unregister_platform;
	}

	return 0;

unregister_platform:
	platform_driver_unregister(&auo_platform_driver);
remove_debugfs:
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
