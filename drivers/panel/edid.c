// SPDX-License-Identifier: GPL-2.0-only
/* Extracts the panel's name and the detailed timings from an EDID. */

#include <linux/ctype.h>
#include <linux/string.h>

#include <drm/drm_edid.h>
#include <drm/drm_modes.h>

#include "edid.h"

/*
 * AUO's EDIDs have the model among other strings and binary data. The longest
 * run of printable characters is the best guess. Returns its length.
 */
static int longest_text(const struct edid *edid, const u8 **text)
{
	int i, end, len, best = 0;

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++) {
		const struct detailed_timing *slot = &edid->detailed_timings[i];
		const struct detailed_non_pixel *other = &slot->data.other_data;
		const u8 *str = other->data.str.str;

		if (slot->pixel_clock || (other->type != EDID_DETAIL_MONITOR_STRING &&
					  other->type != EDID_DETAIL_MONITOR_NAME))
			continue;

		for (end = 0, len = 0; end < sizeof(other->data.str.str); end++) {
			len = isascii(str[end]) && isprint(str[end]) ? len + 1 : 0;
			if (len > best && str[end] != ' ') {
				best = len;
				*text = str + end + 1 - len;
			}
		}
	}

	return best;
}

/**
 * auo_edid_name() - format an EDID's vendor, product code and model
 * @drm_edid: a valid EDID
 * @name: receives the text, which has only printable characters
 * @size: the size of @name
 */
void auo_edid_name(const struct drm_edid *drm_edid, char *name, size_t size)
{
	const struct edid *edid = drm_edid_raw(drm_edid);
	const u8 *text = "";
	int len = longest_text(edid, &text);
	char vendor[4];

	drm_edid_decode_mfg_id(edid->mfg_id[0] << 8 | edid->mfg_id[1], vendor);
	snprintf(name, size, "%s 0x%04x \"%.*s\"", vendor, EDID_PRODUCT_ID(edid), len, text);
}

/**
 * auo_edid_has_detailed_mode() - check if a mode is one of an EDID's detailed timings
 * @drm_edid: a valid EDID
 * @mode: a mode that DRM has parsed from it
 *
 * DRM's parser mixes the detailed timings with standard and derived modes.
 *
 * Return: true if @mode matches a detailed timing in the base block.
 */
bool auo_edid_has_detailed_mode(const struct drm_edid *drm_edid,
				const struct drm_display_mode *mode)
{
	const struct edid *edid = drm_edid_raw(drm_edid);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++) {
		const struct detailed_timing *slot = &edid->detailed_timings[i];
		const struct detailed_pixel_timing *timing = &slot->data.pixel_data;

		if (le16_to_cpu(slot->pixel_clock) * 10 == mode->clock &&
		    timing->hblank_lo == (u8)(mode->htotal - mode->hdisplay) &&
		    timing->vblank_lo == (u8)(mode->vtotal - mode->vdisplay))
			return true;
	}

	return false;
}
