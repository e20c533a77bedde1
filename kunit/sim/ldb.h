/* SPDX-License-Identifier: GPL-2.0-only */
/* Symbols that the LDB drivers need, and that a UML kernel does not have */
#ifndef SIM_LDB_H
#define SIM_LDB_H

struct device;
struct device_node;
struct drm_connector;
struct drm_device;
struct drm_encoder;

struct regmap *syscon_node_to_regmap(struct device_node *np);
struct regmap *syscon_regmap_lookup_by_phandle(struct device_node *np, const char *property);
int imx_drm_encoder_parse_of(struct drm_device *drm, struct drm_encoder *encoder,
			     struct device_node *np);
void imx_drm_connector_destroy(struct drm_connector *connector);
struct drm_bridge *devm_drm_of_display_mode_bridge(struct device *dev, struct device_node *np,
						   int type);

#endif
