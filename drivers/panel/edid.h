/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_EDID_H
#define AUO_EDID_H

#include <linux/types.h>

struct auo_sequence;
struct drm_connector;
struct drm_display_mode;
struct drm_edid;
struct i2c_adapter;

/* edid-read.c */
const struct drm_edid *auo_edid_read(struct auo_sequence *seq, struct i2c_adapter *ddc,
				     struct drm_connector *connector);

/* edid.c */
void auo_edid_name(const struct drm_edid *edid, char *name, size_t size);
bool auo_edid_has_detailed_mode(const struct drm_edid *edid, const struct drm_display_mode *mode);

#endif
