/* SPDX-License-Identifier: GPL-2.0-only */
/* A board's slot in the live device tree */
#ifndef SIM_TREE_H
#define SIM_TREE_H

#include "state.h"

bool sim_tree_claim(struct sim_board *board);
void sim_tree_restore(struct sim_board *board);
struct sim_board *sim_board_of(struct device *dev);
struct device_node *sim_node(struct device_node *from, const char *path);
void sim_prop_set(struct sim_board *board, struct device_node *np, const char *name,
		  const void *value, size_t len);
void sim_prop_cells(struct sim_board *board, struct device_node *np, const char *name,
		    const u32 *cells, size_t count);
void sim_prop_drop(struct sim_board *board, struct device_node *np, const char *name);
void sim_set_panel_timing(struct sim_board *board, const struct timing *timing);
void sim_describe_for_panel_lvds(struct sim_board *board);

#define sim_prop_u32(board, np, name, ...)					\
	sim_prop_cells(board, np, name, (const u32[]){ __VA_ARGS__ },		\
		       sizeof((const u32[]){ __VA_ARGS__ }) / sizeof(u32))

static inline void sim_prop_string(struct sim_board *board, struct device_node *np,
				   const char *name, const char *value)
{
	sim_prop_set(board, np, name, value, strlen(value) + 1);
}

#endif
