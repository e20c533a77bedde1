// SPDX-License-Identifier: GPL-2.0-only
/* panel-auo-notebook/<device>/ in debugfs: "status", and "selftest" if that pin is wired. */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/seq_file.h>

#include "panel.h"

static struct dentry *auo_debugfs_root;

static void show_modes(struct seq_file *s, struct auo_panel *p)
{
	struct auo_modes *modes = &p->modes;
	const char *edid = "not read yet";

	guard(mutex)(&modes->lock);
	if (modes->edid)
		edid = modes->edid_name;
	else if (!modes->ddc)
		edid = "no ddc-i2c-bus";
	else if (modes->edid_reads)
		edid = "absent or invalid";

	seq_printf(s, "model: %s\nedid: %s\nmodes: %s%s\n", p->desc->name, edid,
		   modes->override.pixelclock ? "panel-timing, then " : "",
		   modes->num_detailed ? "EDID" : "table");
}

/* True if the recorded level of a line says nothing about the real pin */
static bool is_hidden(struct auo_panel *p, enum auo_line_id id, enum auo_level level)
{
	if (id == AUO_PWM && p->monitor.pwm_is_unknown)
		return true;

	/* The driver reads HPD only while it waits for it. */
	if (id == AUO_HPD)
		return level == AUO_LOW && auo_power_is_on(&p->seq.power);

	/* An external backlight may have its own VLED and LED_EN. */
	return auo_is_part_of(id, AUO_BACKLIGHT) && level == AUO_UNWIRED && p->seq.backlight.ext.bd;
}

static const char *level_name(struct auo_panel *p, enum auo_line_id id)
{
	static const char * const names[] = {
		[AUO_LOW] = "off",
		[AUO_HIGH] = "on",
		[AUO_UNKNOWN] = "unknown",
		[AUO_UNWIRED] = "not wired",
	};
	enum auo_level level = READ_ONCE(p->monitor.level[id]);

	if (id == AUO_VDD && level == AUO_UNWIRED)
		return "on (always)";
	if (is_hidden(p, id, level))
		return names[AUO_UNKNOWN];

	return names[level];
}

static int auo_status_show(struct seq_file *s, void *unused)
{
	struct auo_panel *p = s->private;
	unsigned int id;

	show_modes(s, p);
	for (id = 0; id <= AUO_BACKLIGHT; id++)
		seq_printf(s, "%s: %s\n", auo_line_names[id], level_name(p, id));
	auo_monitor_show(&p->monitor, s);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_status);

static int auo_selftest_get(void *data, u64 *value)
{
	struct auo_panel *p = data;

	*value = READ_ONCE(p->seq.selftest);
	return 0;
}

static int auo_selftest_set(void *data, u64 value)
{
	struct auo_panel *p = data;

	if (value > 1) {
		dev_err(p->dev, "selftest is %llu, allowed 0 or 1\n", value);
		return -EINVAL;
	}

	return auo_set_selftest(&p->seq, value);
}
DEFINE_DEBUGFS_ATTRIBUTE(auo_selftest_fops, auo_selftest_get, auo_selftest_set, "%llu\n");

static void remove_dir(void *dir)
{
	debugfs_remove(dir);
}

/**
 * auo_debugfs_add() - create a panel's debugfs directory, until the panel is unbound
 * @p: the panel
 */
void auo_debugfs_add(struct auo_panel *p)
{
	struct dentry *dir = debugfs_create_dir(dev_name(p->dev), auo_debugfs_root);

	if (devm_add_action_or_reset(p->dev, remove_dir, dir))
		return;

	debugfs_create_file("status", 0444, dir, p, &auo_status_fops);
	if (auo_is_wired(&p->seq.lines, AUO_SELFTEST))
		debugfs_create_file_unsafe("selftest", 0644, dir, p, &auo_selftest_fops);
}

/**
 * auo_debugfs_init() - create the driver's debugfs directory
 */
void auo_debugfs_init(void)
{
	auo_debugfs_root = debugfs_create_dir("panel-auo-notebook", NULL);
}

/**
 * auo_debugfs_exit() - remove the driver's debugfs directory
 */
void auo_debugfs_exit(void)
{
	debugfs_remove(auo_debugfs_root);
}
