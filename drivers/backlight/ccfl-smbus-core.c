// SPDX-License-Identifier: GPL-2.0-only
/* CCFL inverters on SMBus: probing, device-tree properties and the backlight device */

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "ccfl-smbus.h"

/* The inverter's input voltage range, from both AUO datasheets */
#define CCFL_SUPPLY_MIN_MV	7500
#define CCFL_SUPPLY_MAX_MV	21000

static int ccfl_update_status(struct backlight_device *bd)
{
	return ccfl_set_level(bl_get_data(bd), backlight_get_brightness(bd));
}

/* In all but the default mode, the sensor or the DPST pin affects the level, so read it back. */
static int ccfl_get_brightness(struct backlight_device *bd)
{
	struct ccfl *ccfl = bl_get_data(bd);
	int level = bd->props.brightness;

	mutex_lock(&ccfl->lock);
	if (ccfl->on && ccfl->dimming.mode != ccfl->chip->modes)
		level = ccfl_read_level(ccfl, ccfl->chip->level_reg);
	mutex_unlock(&ccfl->lock);

	return level;
}

static const struct backlight_ops ccfl_ops = {
	.options = BL_CORE_SUSPENDRESUME,
	.update_status = ccfl_update_status,
	.get_brightness = ccfl_get_brightness,
};

/* Sets ccfl->max_level. Returns the default level, or a negative error code. */
static int ccfl_parse_levels(struct ccfl *ccfl)
{
	const struct ccfl_chip *chip = ccfl->chip;
	struct device *dev = &ccfl->client->dev;
	u32 max_level = chip->levels, level;

	if (device_property_present(dev, "max-brightness") &&
	    device_property_read_u32(dev, "max-brightness", &max_level))
		return dev_err_probe(dev, -EINVAL,
				     "max-brightness must be one 32-bit cell, from 1 to %u\n",
				     chip->levels);
	if (!max_level || max_level > chip->levels)
		return dev_err_probe(dev, -EINVAL, "max-brightness is %u, allowed 1 to %u\n",
				     max_level, chip->levels);

	if (device_property_read_u32(dev, "default-brightness", &level))
		level = min(chip->default_level, max_level);
	if (level > max_level)
		return dev_err_probe(dev, -EINVAL, "default-brightness is %u, allowed 0 to %u\n",
				     level, max_level);

	ccfl->max_level = max_level;

	return level;
}

/* This only warns, because other inverters with the same chips may have another range. */
static void ccfl_check_voltage(struct ccfl *ccfl)
{
	int uv;

	if (!ccfl->supply)
		return;

	uv = regulator_get_voltage(ccfl->supply);
	if (uv > 0 && (uv < CCFL_SUPPLY_MIN_MV * 1000 || uv > CCFL_SUPPLY_MAX_MV * 1000))
		dev_warn(&ccfl->client->dev,
			 "power-supply is %d mV, allowed %d to %d mV for AUO's inverters; the lamp may not work, so check the supply\n",
			 uv / 1000, CCFL_SUPPLY_MIN_MV, CCFL_SUPPLY_MAX_MV);
}

static int ccfl_get_suppliers(struct ccfl *ccfl)
{
	struct device *dev = &ccfl->client->dev;

	ccfl->supply = devm_regulator_get_optional(dev, "power");
	if (ccfl->supply == ERR_PTR(-ENODEV))
		ccfl->supply = NULL;
	if (IS_ERR(ccfl->supply))
		return dev_err_probe(dev, PTR_ERR(ccfl->supply), "cannot get power-supply\n");

	/* Do not change the pin yet, because the bootloader may have turned the lamp on. */
	ccfl->enable = devm_gpiod_get_optional(dev, "enable", GPIOD_ASIS);
	if (IS_ERR(ccfl->enable))
		return dev_err_probe(dev, PTR_ERR(ccfl->enable), "cannot get enable-gpios\n");

	return 0;
}

static void ccfl_remove_group(void *dev)
{
	device_remove_group(dev, &ccfl_backlight_group);
}

static int ccfl_register(struct ccfl *ccfl, unsigned int boot_level, unsigned int default_level)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.max_brightness = ccfl->max_level,
		.brightness = boot_level ?: default_level,
	};
	struct device *dev = &ccfl->client->dev;
	struct backlight_device *bd;
	int ret;

	if (!boot_level) {
		/* Start as after backlight_disable(), so that bl_power cannot turn the lamp on. */
		props.power = BACKLIGHT_POWER_OFF;
		props.state = BL_CORE_FBBLANK;
	}

	bd = devm_backlight_device_register(dev, dev_name(dev), dev, ccfl, &ccfl_ops, &props);
	if (IS_ERR(bd))
		return dev_err_probe(dev, PTR_ERR(bd), "cannot register the backlight\n");

	ret = device_add_group(&bd->dev, &ccfl_backlight_group);
	if (ret)
		return dev_err_probe(dev, ret, "cannot add the backlight's attributes\n");

	/* udev may have seen the backlight before these attributes existed. */
	kobject_uevent(&bd->dev.kobj, KOBJ_CHANGE);

	return devm_add_action_or_reset(dev, ccfl_remove_group, &bd->dev);
}

static int ccfl_probe(struct i2c_client *client)
{
	const struct ccfl_chip *chip = device_get_match_data(&client->dev);
	struct device *dev = &client->dev;
	int default_level, level, ret;
	struct ccfl *ccfl;

	if (!chip)
		return -ENODEV;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_BYTE_DATA))
		return dev_err_probe(dev, -EOPNOTSUPP, "the adapter lacks SMBus byte transfers\n");

	ccfl = devm_kzalloc(dev, sizeof(*ccfl), GFP_KERNEL);
	if (!ccfl)
		return -ENOMEM;

	ccfl->client = client;
	ccfl->chip = chip;
	mutex_init(&ccfl->lock);
	i2c_set_clientdata(client, ccfl);

	default_level = ccfl_parse_levels(ccfl);
	if (default_level < 0)
		return default_level;

	ccfl->dimming.mode = chip->modes;
	ccfl->dimming.ambient_min = 1;
	ccfl->dimming.ambient_max = ccfl->max_level;

	ret = ccfl_get_suppliers(ccfl);
	if (ret)
		return ret;

	ccfl_check_voltage(ccfl);

	level = ccfl_lamp_init(ccfl);
	if (level < 0)
		return level;

	return ccfl_register(ccfl, level, default_level);
}

/* A reboot resets neither the supply nor the chip, and there may be no panel to turn it off. */
static void ccfl_shutdown(struct i2c_client *client)
{
	ccfl_lamp_shutdown(i2c_get_clientdata(client));
}

static const struct of_device_id ccfl_of_match[] = {
	{ .compatible = "maxim,max8709", .data = &ccfl_max8709 },
	{ .compatible = "maxim,max8759", .data = &ccfl_max8759 },
	{ }
};
MODULE_DEVICE_TABLE(of, ccfl_of_match);

static struct i2c_driver ccfl_driver = {
	.driver = {
		.name = "ccfl-smbus-backlight",
		.of_match_table = ccfl_of_match,
		.dev_groups = ccfl_client_groups,
	},
	.probe = ccfl_probe,
	.shutdown = ccfl_shutdown,
};
module_i2c_driver(ccfl_driver);

MODULE_AUTHOR("The panel-auo-notebook project");
MODULE_DESCRIPTION("CCFL inverters with a MAX8709 or MAX8759 on SMBus");
MODULE_LICENSE("GPL");
