// SPDX-License-Identifier: GPL-2.0-only
/* Edits the live device tree, and restores it afterwards. */

#include <linux/export.h>
#include <linux/fwnode.h>
#include <linux/kmemleak.h>
#include <linux/slab.h>

#include "tree.h"

struct edit {
	struct list_head list;
	struct of_changeset changes;
	struct property *removed;
};

static struct sim_board *slots[2];

struct sim_board *sim_board_of(struct device *dev)
{
	if (slots[1] && slots[1]->np == dev->of_node->parent)
		return slots[1];

	return slots[0];
}

/* Gives the board the first free slot, if there is one. Only slot 0 has transmitters. */
bool sim_tree_claim(struct sim_board *board)
{
	board->slot = slots[0] ? 1 : 0;
	board->np = sim_node(of_root, board->slot ? "slot1" : "slot0");
	if (!board->np || slots[board->slot] || (board->slot && board->config.bridge))
		return false;

	INIT_LIST_HEAD(&board->edits);
	slots[board->slot] = board;

	return true;
}

/*
 * Finds a node by its relative path. Nodes of the boot tree are never freed, so
 * this takes no reference.
 */
struct device_node *sim_node(struct device_node *from, const char *path)
{
	size_t len = strcspn(path, "/");
	struct device_node *child;

	for (child = from->child; child; child = child->sibling)
		if (strlen(child->full_name) == len && !strncmp(child->full_name, path, len))
			return path[len] ? sim_node(child, path + len + 1) : child;

	return NULL;
}
EXPORT_SYMBOL_GPL(sim_node);

static void edit(struct sim_board *board, unsigned long action, struct device_node *np,
		 struct property *prop)
{
	struct edit *edit = kzalloc(sizeof(*edit), GFP_KERNEL | __GFP_NOFAIL);

	edit->removed = action == OF_RECONFIG_REMOVE_PROPERTY ? prop : NULL;
	of_changeset_init(&edit->changes);
	WARN_ON(of_changeset_action(&edit->changes, action, np, prop));
	WARN_ON(of_changeset_apply(&edit->changes));
	list_add(&edit->list, &board->edits);
}

void sim_prop_drop(struct sim_board *board, struct device_node *np, const char *name)
{
	struct property *prop = of_find_property(np, name, NULL);

	if (prop)
		edit(board, OF_RECONFIG_REMOVE_PROPERTY, np, prop);
}
EXPORT_SYMBOL_GPL(sim_prop_drop);

void sim_prop_set(struct sim_board *board, struct device_node *np, const char *name,
		  const void *value, size_t len)
{
	/* A node keeps its removed properties on a list, so this one is never freed. */
	struct property *prop = kzalloc(sizeof(*prop) + len + strlen(name) + 1,
					GFP_KERNEL | __GFP_NOFAIL);

	kmemleak_not_leak(prop);
	prop->value = prop + 1;
	prop->length = len;
	prop->name = prop->value + len;
	memcpy(prop->value, value, len);
	memcpy(prop->name, name, strlen(name));

	sim_prop_drop(board, np, name);
	edit(board, OF_RECONFIG_ADD_PROPERTY, np, prop);
}
EXPORT_SYMBOL_GPL(sim_prop_set);

void sim_prop_cells(struct sim_board *board, struct device_node *np, const char *name,
		    const u32 *cells, size_t count)
{
	__be32 value[4];

	if (WARN_ON(count > ARRAY_SIZE(value)))
		return;

	cpu_to_be32_array(value, cells, count);
	sim_prop_set(board, np, name, value, count * sizeof(*value));
}
EXPORT_SYMBOL_GPL(sim_prop_cells);

void sim_set_panel_timing(struct sim_board *board, const struct timing *timing)
{
	static const char * const names[2][4] = {
		{ "hactive", "hfront-porch", "hsync-len", "hback-porch" },
		{ "vactive", "vfront-porch", "vsync-len", "vback-porch" },
	};
	struct device_node *np = sim_node(board->panel_np, "panel-timing");
	int i;

	sim_prop_u32(board, np, "clock-frequency", timing->khz * 1000);
	for (i = 0; i < 4; i++) {
		sim_prop_u32(board, np, names[0][i], timing->horizontal[i]);
		sim_prop_u32(board, np, names[1][i], timing->vertical[i]);
	}
}
EXPORT_SYMBOL_GPL(sim_set_panel_timing);

/* Adds the properties that panel-lvds requires. The board must have config.has_panel_timing. */
void sim_describe_for_panel_lvds(struct sim_board *board)
{
	const struct datasheet *sheet = board->config.sheet;

	sim_prop_string(board, board->panel_np, "data-mapping", "jeida-18");
	sim_prop_u32(board, board->panel_np, "width-mm", sheet->width_um / 1000);
	sim_prop_u32(board, board->panel_np, "height-mm", sheet->height_um / 1000);
	sim_set_panel_timing(board, &sheet->modes[0]);
}
EXPORT_SYMBOL_GPL(sim_describe_for_panel_lvds);

static void clear_fwnode_flags(struct device_node *np)
{
	struct device_node *child;

	np->fwnode.flags = 0;
	for (child = np->child; child; child = child->sibling)
		clear_fwnode_flags(child);
}

void sim_tree_restore(struct sim_board *board)
{
	struct edit *edit, *next;

	list_for_each_entry_safe(edit, next, &board->edits, list) {
		WARN_ON(of_changeset_revert(&edit->changes));

		/*
		 * Only the boot tree points to its new sysfs name, and kmemleak may not
		 * scan that.
		 */
		if (edit->removed)
			kmemleak_not_leak(edit->removed->attr.attr.name);

		of_changeset_destroy(&edit->changes);
		kfree(edit);
	}

	/* Make fw_devlink parse the next board's suppliers again, as at boot. */
	fw_devlink_purge_absent_suppliers(&board->np->fwnode);
	clear_fwnode_flags(board->np);
	slots[board->slot] = NULL;
}
