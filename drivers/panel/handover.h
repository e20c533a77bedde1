/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_HANDOVER_H
#define AUO_HANDOVER_H

#include "light.h"
#include "power.h"
#include "source.h"

bool auo_look(struct auo_power *power, struct auo_light *light, const struct auo_source *source,
	      bool at_probe);
ktime_t auo_found_light_is_due(struct auo_lines *lines);

#endif
