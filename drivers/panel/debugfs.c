// SPDX-License-Identifier: GPL-2.0-only
/* panel-auo-notebook/<device>/ in debugfs: "status", and "selftest" if wired. */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/seq_file.h>

#include "panel.h"

static struct dentry *auo_debugfs_root;

static const char *on_off(bool on)
{
	return on ? "on" : "off";
}

static void show_modes(struct seq_file *s, struct auo_panel *p)
{
	struct auo_modes *modes = &p->modes;
	const char *edid = "not read yet";

	mutex_lock(&modes->lock);

	if (modes->edid)
		edid = modes->edid_name;
	else if (!p->ddc)
		edid = "no ddc-i2c-bus";
	else if (modes->edid_reads)
		edid = "absent or invalid";

	seq_printf(s, "model: %s\nedid: %s\nmodes: %s%s\n", p->desc->name, edid,
		   modes->override.pixelclock ? "panel-timing, then " : "",
		   modes->num_detailed ? "EDID" : "table");

	mutex_unlock(&modes->lock);
}

static void show_lines(struct seq_file *s, struct auo_panel *p)
{
	unsigned int id;

	for (id = 0; id < AUO_NUM_LINES; id++) {
		bool known = auo_line_is_wired(p, id) || auo_line_is_on(p, id) ||
			     id == AUO_VIDEO || (id == AUO_PWM && p->led.pwm) ||
			     (id == AUO_LIGHT && (p->led.pwm || p->backlight)) ||
			     (id == AUO_HPD && auo_can_sense_hpd(p));

		seq_printf(s, "%s: %s\n", auo_line_names[id],
			   known ? on_off(auo_line_is_on(p, id)) : "not wired");
	}
}

static void show_ms(struct seq_file *s, const char *what, s64 ns)
{
	struct timespec64 time = ns_to_timespec64(abs(ns));
	unsigned int us = time.tv_nsec / 1000;

	seq_printf(s, ", %s %s%lld.%03u ms", what, ns < 0 ? "-" : "",
		   time.tv_sec * MSEC_PER_SEC + us / 1000, us % 1000);
}

static void show_interval(struct seq_file *s, const struct auo_delay *delay,
			  const struct auo_span *span, s64 ns)
{
	s64 margin = ns - ms_to_ktime(delay->min_ms);

	seq_printf(s, "  %-3s %s %s to %s %s: limit %u", delay->name,
		   auo_line_names[span->from.line], on_off(span->from.on),
		   auo_line_names[span->to.line], on_off(span->to.on), delay->min_ms);

	if (delay->max_ms) {
		s64 to_max = ms_to_ktime(delay->max_ms) - ns;

		margin = delay->min_ms ? min(margin, to_max) : to_max;
		seq_printf(s, " to %u ms", delay->max_ms);
	} else {
		seq_puts(s, " ms or more");
	}

	show_ms(s, "measured", ns);
	show_ms(s, "margin", margin);
	seq_puts(s, margin < 0 ? " BREACH\n" : "\n");
}

static int auo_status_show(struct seq_file *s, void *unused)
{
	ktime_t measured[AUO_NUM_INTERVALS];
	struct auo_panel *p = s->private;
	unsigned int i;

	show_modes(s, p);
	show_lines(s, p);

	spin_lock(&p->lines.lock);
	memcpy(measured, p->lines.measured, sizeof(measured));
	spin_unlock(&p->lines.lock);

	seq_puts(s, "last power-up:\n");
	for (i = 0; i < AUO_NUM_INTERVALS; i++) {
		if (i == AUO_LED_EN_TO_PWM_OFF)
			seq_puts(s, "last power-down:\n");
		if (p->desc->delays[i].name && measured[i])
			show_interval(s, &p->desc->delays[i], &auo_spans[i], measured[i]);
	}

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_status);

static int auo_selftest_get(void *data, u64 *value)
{
	struct auo_panel *p = data;

	*value = READ_ONCE(p->selftest);
	return 0;
}

static int auo_selftest_set(void *data, u64 value)
{
	struct auo_panel *p = data;

	if (value > 1) {
		dev_err(p->dev, "selftest is %llu, allowed 0 or 1\n", value);
		return -EINVAL;
	}

	return auo_set_selftest(p, value);
}
DEFINE_DEBUGFS_ATTRIBUTE(auo_selftest_fops, auo_selftest_get, auo_selftest_set, "%llu\n");

static void remove_dir(void *dir)
{
	debugfs_remove(dir);
}

void auo_debugfs_add(struct auo_panel *p)
{
	struct dentry *dir = debugfs_create_dir(dev_name(p->dev), auo_debugfs_root);

	if (devm_add_action_or_reset(p->dev, remove_dir, dir))
		return;

	debugfs_create_file("status", 0444, dir, p, &auo_status_fops);
	if (auo_line_is_wired(p, AUO_SELFTEST))
		debugfs_create_file_unsafe("selftest", 0644, dir, p, &auo_selftest_fops);
}

void auo_debugfs_init(void)
{
	auo_debugfs_root = debugfs_create_dir("panel-auo-notebook", NULL);
}

void auo_debugfs_exit(void)
{
	debugfs_remove(auo_debugfs_root);
}
