// SPDX-License-Identifier: GPL-2.0-only
/* sysfs attributes; see Documentation/ABI/testing/sysfs-class-backlight-ccfl-smbus */

#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "ccfl-smbus.h"

/* Long enough for the list of all modes. A rejected value is cut to this length in the log. */
#define CCFL_TEXT_LEN	64

static const char * const ccfl_status_names[] = {
	[CCFL_OFF] = "off",
	[CCFL_STRIKING] = "striking",
	[CCFL_LIT] = "lit",
	[CCFL_UNKNOWN] = "unknown",
	[CCFL_LAMP_OUT] = "lamp-out",
	[CCFL_OVERCURRENT] = "overcurrent",
};

static ssize_t lamp_status_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ccfl *ccfl = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", ccfl_status_names[READ_ONCE(ccfl->status)]);
}
static DEVICE_ATTR_RO(lamp_status);

static struct attribute *ccfl_client_attrs[] = {
	&dev_attr_lamp_status.attr,
	NULL
};

static const struct attribute_group ccfl_client_group = {
	.attrs = ccfl_client_attrs,
};

const struct attribute_group *ccfl_client_groups[] = { &ccfl_client_group, NULL };

static int ccfl_reject(struct ccfl *ccfl, struct device_attribute *attr, const char *value,
		       const char *allowed)
{
	int len = min_t(size_t, strcspn(value, "\n"), CCFL_TEXT_LEN);

	dev_err(&ccfl->client->dev, "%s is \"%*pE\", allowed %s\n", attr->attr.name, len, value,
		allowed);

	return -EINVAL;
}

/* No register limits the level in PWM mode, so that mode could exceed max-brightness. */
static bool ccfl_mode_is_allowed(const struct ccfl *ccfl, const struct ccfl_mode *mode)
{
	return mode->source != CCFL_FROM_PWM || ccfl->max_level == ccfl->chip->levels;
}

static void ccfl_list_modes(const struct ccfl *ccfl, char list[CCFL_TEXT_LEN])
{
	const struct ccfl_mode *mode;
	int len = 0;

	for (mode = ccfl->chip->modes; mode->name; mode++)
		if (ccfl_mode_is_allowed(ccfl, mode))
			len += scnprintf(list + len, CCFL_TEXT_LEN - len,
					 mode == ccfl->dimming.mode ? "%s[%s]" : "%s%s",
					 len ? " " : "", mode->name);
}

static ssize_t dimming_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ccfl *ccfl = dev_get_drvdata(dev);
	char list[CCFL_TEXT_LEN];

	mutex_lock(&ccfl->lock);
	ccfl_list_modes(ccfl, list);
	mutex_unlock(&ccfl->lock);

	return sysfs_emit(buf, "%s\n", list);
}

static ssize_t dimming_mode_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct ccfl *ccfl = dev_get_drvdata(dev);
	const struct ccfl_mode *mode = ccfl->chip->modes;
	struct ccfl_dimming dimming;
	char list[CCFL_TEXT_LEN];
	int ret;

	while (mode->name && !sysfs_streq(buf, mode->name))
		mode++;

	mutex_lock(&ccfl->lock);
	if (mode->name && ccfl_mode_is_allowed(ccfl, mode)) {
		dimming = ccfl->dimming;
		dimming.mode = mode;
		ret = ccfl_set_dimming(ccfl, &dimming);
	} else {
		ccfl_list_modes(ccfl, list);
		ret = ccfl_reject(ccfl, attr, buf, list);
	}
	mutex_unlock(&ccfl->lock);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(dimming_mode);

static ssize_t ambient_light_level_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	struct ccfl *ccfl = dev_get_drvdata(dev);
	int level;

	/* The chip powers the sensor only while the lamp is on. */
	mutex_lock(&ccfl->lock);
	level = ccfl->on ? ccfl_read_level(ccfl, ccfl->chip->sensor->reading_reg) : -ENODATA;
	mutex_unlock(&ccfl->lock);
	if (level < 0)
		return level;

	return sysfs_emit(buf, "%d\n", level);
}
static DEVICE_ATTR_RO(ambient_light_level);

static struct ccfl_dimming ccfl_get_dimming(struct ccfl *ccfl)
{
	struct ccfl_dimming dimming;

	mutex_lock(&ccfl->lock);
	dimming = ccfl->dimming;
	mutex_unlock(&ccfl->lock);

	return dimming;
}

enum ccfl_limit {
	CCFL_AMBIENT_MIN,
	CCFL_AMBIENT_MAX,
};

/* The minimum must not exceed the maximum, because it is not known what the chip would do. */
static ssize_t ccfl_limit_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count, enum ccfl_limit which)
{
	struct ccfl *ccfl = dev_get_drvdata(dev);
	unsigned int *limit, lowest, highest;
	struct ccfl_dimming dimming;
	char range[CCFL_TEXT_LEN];
	int ret;

	mutex_lock(&ccfl->lock);
	dimming = ccfl->dimming;
	if (which == CCFL_AMBIENT_MIN) {
		limit = &dimming.ambient_min;
		lowest = 1;
		highest = dimming.ambient_max;
	} else {
		limit = &dimming.ambient_max;
		lowest = dimming.ambient_min;
		highest = ccfl->max_level;
	}

	if (!kstrtouint(buf, 0, limit) && *limit >= lowest && *limit <= highest) {
		ret = ccfl_set_dimming(ccfl, &dimming);
	} else {
		snprintf(range, sizeof(range), "%u to %u", lowest, highest);
		ret = ccfl_reject(ccfl, attr, buf, range);
	}
	mutex_unlock(&ccfl->lock);
	if (ret)
		return ret;

	return count;
}

static ssize_t ambient_min_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", ccfl_get_dimming(dev_get_drvdata(dev)).ambient_min);
}

static ssize_t ambient_min_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	return ccfl_limit_store(dev, attr, buf, count, CCFL_AMBIENT_MIN);
}
static DEVICE_ATTR_RW(ambient_min);

static ssize_t ambient_max_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", ccfl_get_dimming(dev_get_drvdata(dev)).ambient_max);
}

static ssize_t ambient_max_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	return ccfl_limit_store(dev, attr, buf, count, CCFL_AMBIENT_MAX);
}
static DEVICE_ATTR_RW(ambient_max);

static struct attribute *ccfl_backlight_attrs[] = {
	&dev_attr_dimming_mode.attr,
	&dev_attr_ambient_light_level.attr,
	&dev_attr_ambient_min.attr,
	&dev_attr_ambient_max.attr,
	NULL
};

static umode_t ccfl_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct ccfl *ccfl = dev_get_drvdata(kobj_to_dev(kobj));

	/* All the other attributes belong to the sensor. */
	if (attr == &dev_attr_dimming_mode.attr || ccfl->chip->sensor)
		return attr->mode;

	return 0;
}

const struct attribute_group ccfl_backlight_group = {
	.attrs = ccfl_backlight_attrs,
	.is_visible = ccfl_attr_is_visible,
};
