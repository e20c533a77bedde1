/* SPDX-License-Identifier: GPL-2.0-only */
/* Mode probes and atomic commits, as user space would request them */
#ifndef SIM_MODESET_H
#define SIM_MODESET_H

#include "state.h"

int sim_display_probe_modes(struct sim_board *board);
int sim_display_switch(struct sim_board *board, bool on);
bool sim_wait_for_backlight(struct sim_board *board);
s64 sim_time_to_backlight(struct sim_board *board);

#endif
