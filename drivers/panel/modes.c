// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the display modes: "panel-timing" first, then the EDID's or the built-in ones. */

#include <linux/device.h>
#include <linux/list.h>
#include <linux/media-bus-format.h>
#include <linux/property.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <drm/drm_edid.h>
#include <drm/drm_modes.h>
#include <drm/drm_of.h>

#include "edid.h"
#include "modes.h"
#include "sequence.h"
#include "timing.h"

#define HSYNC_FLAGS	(DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_HSYNC_LOW)
#define VSYNC_FLAGS	(DISPLAY_FLAGS_VSYNC_HIGH | DISPLAY_FLAGS_VSYNC_LOW)

/* JEIDA-24 works too: it sends each colour's upper six bits on the panel's three data pairs. */
static void parse_mapping(struct auo_modes *modes)
{
	int format = drm_of_lvds_get_data_mapping(modes->dev->of_node);
	bool lvds = !auo_is_edp(modes->desc);
	const char *name = "empty";

	if (lvds && format == MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)
		modes->bus_format = format;
	if (format == modes->bus_format || !device_property_present(modes->dev, "data-mapping"))
		return;

	device_property_read_string(modes->dev, "data-mapping", &name);
	dev_warn(modes->dev,
		 "data-mapping ignored: it is %.16s, allowed %s; remove it, because some transmitters read it directly and would send wrong colours\n",
		 name, lvds ? "jeida-18 or jeida-24" : "none on eDP");
}

static void parse_override(struct auo_modes *modes)
{
	const char *hint = "; this is a per-channel timing: double the clock and horizontal values";
	struct videomode *vm = &modes->override;
	struct display_timing timing;
	char reason[AUO_REASON_LEN];
	u32 flags;
	int ret;

	ret = of_get_display_timing(modes->dev->of_node, "panel-timing", &timing);
	if (ret) {
		if (ret != -ENOENT)
			dev_warn(modes->dev,
				 "panel-timing ignored: a property is missing or malformed; check the node against panel-timing.yaml\n");
		return;
	}

	videomode_from_timing(&timing, vm);

	/* The clock edge is a requirement of the transmitter, so it applies to every mode. */
	drm_bus_flags_from_videomode(vm, &flags);
	modes->bus_flags |= flags & ~DRM_BUS_FLAG_DE_LOW;

	if (!(vm->flags & HSYNC_FLAGS))
		vm->flags |= modes->desc->modes->flags & HSYNC_FLAGS;
	if (!(vm->flags & VSYNC_FLAGS))
		vm->flags |= modes->desc->modes->flags & VSYNC_FLAGS;

	if (!auo_timing_is_valid(modes->desc, vm, reason)) {
		dev_warn(modes->dev, "panel-timing ignored: %s%s\n", reason,
			 auo_timing_is_per_channel(modes->desc, vm) ? hint : "");
		vm->pixelclock = 0;
	}
}

static bool list_has_timing(const struct videomode *vm, const struct videomode *list,
			    unsigned int count)
{
	while (count--)
		if (auo_timing_is_same(vm, list++))
			return true;

	return false;
}

static void report_unusable_edid(struct auo_modes *modes,
				 const struct drm_display_mode *first,
				 const char *reason)
{
	const struct videomode *ours = modes->desc->modes;

	if (first && (first->hdisplay != ours->hactive || first->vdisplay != ours->vactive))
		dev_warn(modes->dev,
			 "the EDID describes %s, %ux%u, but compatible specifies %s, %ux%u; using the built-in modes; check compatible against the panel's label\n",
			 modes->edid_name, first->hdisplay, first->vdisplay,
			 modes->desc->name, ours->hactive, ours->vactive);
	else
		dev_info(modes->dev,
			 "the EDID has no usable timing (%s); using the built-in modes\n", reason);
}

static void collect_detailed_timings(struct auo_modes *modes, struct list_head *parsed)
{
	const struct drm_display_mode *mode, *first = NULL;
	char reason[AUO_REASON_LEN] = "it lists none";

	list_for_each_entry(mode, parsed, head) {
		struct videomode vm = {};

		if (!auo_edid_has_detailed_mode(modes->edid, mode))
			continue;

		if (!first)
			first = mode;
		drm_display_mode_to_videomode(mode, &vm);

		if (auo_timing_is_valid(modes->desc, &vm, reason) &&
		    !list_has_timing(&vm, modes->detailed, modes->num_detailed) &&
		    modes->num_detailed < ARRAY_SIZE(modes->detailed))
			modes->detailed[modes->num_detailed++] = vm;
	}

	if (!modes->num_detailed)
		report_unusable_edid(modes, first, reason);
}

/* DRM's parser adds every mode that it finds to the connector, so give it a temporary list. */
static void parse_edid(struct auo_modes *modes, struct drm_connector *connector)
{
	struct drm_display_mode *mode, *next;
	LIST_HEAD(earlier);

	list_splice_init(&connector->probed_modes, &earlier);
	drm_edid_connector_add_modes(connector);
	collect_detailed_timings(modes, &connector->probed_modes);

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		list_del(&mode->head);
		drm_mode_destroy(connector->dev, mode);
	}
	list_splice(&earlier, &connector->probed_modes);
}

/*
 * Returns true if this call has read the EDID. Only the first attempt may power
 * the panel. If that fails, there is one more when VDD is certainly on.
 */
static bool fetch_edid(struct auo_modes *modes, struct auo_sequence *seq,
		       struct drm_connector *connector)
{
	bool first = !modes->edid_reads;

	if (modes->edid || modes->edid_reads > 1)
		return false;
	if (!first && auo_power_off_time_end(&seq->power))
		return false;

	modes->edid_reads++;
	if (modes->ddc)
		modes->edid = auo_edid_read(seq, modes->ddc, connector);

	if (modes->edid)
		auo_edid_name(modes->edid, modes->edid_name, sizeof(modes->edid_name));
	else if (first)
		dev_info(modes->dev, "%s; using the built-in modes\n",
			 modes->ddc ? "no valid EDID" : "no ddc-i2c-bus to read an EDID from");

	return modes->edid;
}

static int add_mode(struct auo_modes *modes, struct drm_connector *connector,
		    const struct videomode *vm, bool preferred)
{
	struct drm_display_mode *mode = drm_mode_create(connector->dev);

	if (!mode)
		return 0;

	drm_display_mode_from_videomode(vm, mode);
	mode->type = DRM_MODE_TYPE_DRIVER | (preferred ? DRM_MODE_TYPE_PREFERRED : 0);
	mode->width_mm = modes->desc->width_mm;
	mode->height_mm = modes->desc->height_mm;
	drm_mode_probed_add(connector, mode);

	return 1;
}

static int add_modes(struct auo_modes *modes, struct drm_connector *connector)
{
	const struct videomode *list = modes->detailed;
	unsigned int i, len = modes->num_detailed;
	int count = 0;

	if (!len) {
		list = modes->desc->modes;
		len = modes->desc->num_modes;
	}

	if (modes->override.pixelclock)
		count += add_mode(modes, connector, &modes->override, true);

	for (i = 0; i < len; i++)
		if (!auo_timing_is_same(&list[i], &modes->override))
			count += add_mode(modes, connector, &list[i], count == 0);

	return count;
}

static bool has_cmdline_mode(struct drm_connector *connector)
{
	const struct drm_cmdline_mode *wanted = &connector->cmdline_mode;
	const struct drm_display_mode *mode;

	list_for_each_entry(mode, &connector->probed_modes, head)
		if (mode->hdisplay == wanted->xres && mode->vdisplay == wanted->yres &&
		    (!wanted->refresh_specified || drm_mode_vrefresh(mode) == wanted->refresh))
			return true;

	return false;
}

/* If none of our modes matches a video= option, DRM computes one. A panel cannot reject it. */
static void check_cmdline_mode(struct auo_modes *modes, struct drm_connector *connector)
{
	struct drm_display_mode *mode;
	char reason[AUO_REASON_LEN];
	struct videomode vm = {};

	if (modes->cmdline_warned || !connector->cmdline_mode.specified ||
	    has_cmdline_mode(connector))
		return;

	mode = drm_mode_create_from_cmdline_mode(connector->dev, &connector->cmdline_mode);
	if (!mode)
		return;

	drm_display_mode_to_videomode(mode, &vm);
	if (!auo_timing_is_valid(modes->desc, &vm, reason)) {
		modes->cmdline_warned = true;
		dev_warn(modes->dev,
			 "video= asks for %dx%d@%d, which is outside the range of %s (%s), so the panel may show no image; remove the mode from the kernel command line\n",
			 mode->hdisplay, mode->vdisplay, drm_mode_vrefresh(mode),
			 modes->desc->name, reason);
	}
	drm_mode_destroy(connector->dev, mode);
}

/* The datasheet's values replace those from the EDID, which may be wrong. */
static int fill_display_info(const struct auo_modes *modes, struct drm_display_info *info)
{
	const struct auo_desc *desc = modes->desc;

	info->width_mm = desc->width_mm;
	info->height_mm = desc->height_mm;
	info->bpc = modes->bus_format == MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA ? 8 : desc->bpc;
	info->bus_flags = modes->bus_flags;

	return drm_display_info_set_bus_formats(info, &modes->bus_format, 1);
}

/**
 * auo_get_modes() - add the panel's modes to a connector
 * @modes: the panel's modes
 * @seq: the sequence, to power the panel for the first EDID read
 * @connector: the connector
 *
 * Return: the number of modes that were added.
 */
int auo_get_modes(struct auo_modes *modes, struct auo_sequence *seq,
		  struct drm_connector *connector)
{
	bool new_edid;
	int count;

	guard(mutex)(&modes->lock);
	new_edid = fetch_edid(modes, seq, connector);
	if (modes->edid)
		drm_edid_connector_update(connector, modes->edid);
	if (new_edid)
		parse_edid(modes, connector);

	if (fill_display_info(modes, &connector->display_info))
		return 0;

	count = add_modes(modes, connector);
	check_cmdline_mode(modes, connector);

	return count;
}

static void forget_edid(void *data)
{
	struct auo_modes *modes = data;

	guard(mutex)(&modes->lock);
	drm_edid_free(modes->edid);
	modes->edid = NULL;
	modes->ddc = NULL;
}

/**
 * auo_modes_init() - parse "data-mapping" and "panel-timing"
 * @modes: zeroed structure, except for &auo_modes.ddc
 * @dev: the panel
 * @desc: its descriptor
 *
 * A property with a wrong value is ignored, with a warning.
 *
 * Return: 0, or a negative error code.
 */
int auo_modes_init(struct auo_modes *modes, struct device *dev, const struct auo_desc *desc)
{
	modes->dev = dev;
	modes->desc = desc;
	modes->bus_format = desc->bus_format;
	modes->bus_flags = desc->bus_flags;
	mutex_init(&modes->lock);
	parse_mapping(modes);
	parse_override(modes);

	return devm_add_action(modes->dev, forget_edid, modes);
}
