/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated board with one panel on it, which records and checks every edge.
 * Each layer calls only the layers that are listed below it:
 *
 *	board.h				builds a board, and adds and removes its devices
 *	parts.h, inverter.h		the suppliers, transmitters and controller
 *	part.h, host-chips.h		helpers for those parts, and the eDP hosts' registers
 *	wires.h, tree.h, modeset.h	the signal lines, the device tree and atomic commits
 *	checker.h, datasheets.h		the datasheets' limits
 *	misread.h, soc-chips.h		wrong read-backs, and the SoCs' PWM registers
 */
#ifndef SIM_BOARD_H
#define SIM_BOARD_H

#include "modeset.h"
#include "parts.h"
#include "tree.h"
#include "wires.h"

/* board.c */
const char *sim_missing_driver(const struct sim_config *config);
struct sim_board *sim_create(const struct sim_config *config);
void sim_add(struct sim_board *board, enum sim_part part);
void sim_remove(struct sim_board *board, enum sim_part part);
void sim_add_up_to(struct sim_board *board, enum sim_part last);
void sim_destroy(struct sim_board *board);
struct device *sim_panel_device(struct sim_board *board);

/* build.c */
const char *sim_backlight_node(const struct sim_config *config);
void sim_tree_build(struct sim_board *board);

/* wiring.c */
int sim_parse_wiring(struct sim_config *config, const char *text);
struct sim_config with_boot_splash(const struct sim_config *config);

#endif
