// SPDX-License-Identifier: GPL-2.0-only
/*
 * CCFL inverters that are dimmed over SMBus: Maxim MAX8709 and MAX8759.
 *
 * That AUO's B150XG02 V3 and B154EW01 VC inverters carry these chips is
 * inferred from their behaviour, and untried on hardware.
 */

#include <linux/backlight.h>
#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/iopoll.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/workqueue.h>

/* The longest striking time, in both AUO datasheets */
#define CCFL_STRIKE_MS		1400

/* B154EW01 VC's start-up time; that it bounds the bus's too is inferred. */
#define CCFL_START_UP_US	100000
#define CCFL_START_UP_POLL_US	2000

#define MAX8709_CONTROL		0x02
#define   MAX8709_FOLLOW_PIN	BIT(0)
#define   MAX8709_FORCE_OFF	BIT(2)
#define   MAX8709_CURRENT_OK	BIT(6)
#define   MAX8709_LAMP_OK	BIT(7)
#define MAX8709_DIMMING		0xaa
#define   MAX8709_DIM		GENMASK(7, 3)
#define MAX8709_LEVELS		32

#define MAX8759_BRIGHTNESS	0x00
#define MAX8759_CONTROL		0x01
#define   MAX8759_LAMP_ON	BIT(0)
#define   MAX8759_SMBUS_ONLY	BIT(2)
#define MAX8759_STATUS		0x02
#define   MAX8759_FAULT		BIT(0)
#define   MAX8759_OVERCURRENT	BIT(2)
#define   MAX8759_LAMP_LIT	BIT(3)
#define MAX8759_LEVELS		256

enum ccfl_status {
	CCFL_OFF,
	CCFL_STRIKING,
	CCFL_LIT,
	CCFL_UNKNOWN,
	CCFL_LAMP_OUT,
	CCFL_OVERCURRENT,
};

static const char * const ccfl_status_names[] = {
	[CCFL_OFF] = "off",
	[CCFL_STRIKING] = "striking",
	[CCFL_LIT] = "lit",
	[CCFL_UNKNOWN] = "unknown",
	[CCFL_LAMP_OUT] = "lamp-out",
	[CCFL_OVERCURRENT] = "overcurrent",
};

/**
 * struct ccfl_chip - one kind of controller
 * @levels: its steps of brightness; level 1 is the dimmest, and 0 is off
 * @default_level: what the AUO panel's EDID gives for 110 nits
 * @level_reg: the command that sets the brightness
 * @control_reg: the command that switches the lamp
 * @status_reg: the command that reports faults
 * @control_on: the value of @control_reg that lets the lamp run
 * @control_off: the value that stops it
 * @switch_bit: the bit in which those two differ
 * @level_to_code: gives the value of @level_reg for a level above 0
 * @code_to_level: its inverse
 * @decode_status: says what @status_reg means once the lamp should be lit
 */
struct ccfl_chip {
	unsigned int levels;
	unsigned int default_level;
	u8 level_reg;
	u8 control_reg;
	u8 status_reg;
	u8 control_on;
	u8 control_off;
	u8 switch_bit;
	u8 (*level_to_code)(unsigned int level);
	unsigned int (*code_to_level)(u8 code);
	enum ccfl_status (*decode_status)(u8 value);
};

/**
 * struct ccfl - one inverter. The backlight core serialises its switching.
 * @client: its place on the bus
 * @chip: its controller
 * @supply: its rail, if that can be switched
 * @enable: its on/off pin, if that is wired
 * @check: reads the status once, after the striking time
 * @powered: the rail is up; for a @supply, we hold an enable count
 * @may_be_on: the chip has not been told to stop since it was last told to run
 * @on: the lamp is switched on
 * @status: what user space reads
 */
struct ccfl {
	struct i2c_client *client;
	const struct ccfl_chip *chip;
	struct regulator *supply;
	struct gpio_desc *enable;
	struct delayed_work check;
	bool powered;
	bool may_be_on;
	bool on;
	enum ccfl_status status;
};

static u8 max8709_level_to_code(unsigned int level)
{
	return FIELD_PREP(MAX8709_DIM, MAX8709_LEVELS - level);
}

static unsigned int max8709_code_to_level(u8 code)
{
	return MAX8709_LEVELS - FIELD_GET(MAX8709_DIM, code);
}

static enum ccfl_status max8709_decode_status(u8 value)
{
	if (!(value & MAX8709_CURRENT_OK))
		return CCFL_OVERCURRENT;

	return value & MAX8709_LAMP_OK ? CCFL_LIT : CCFL_LAMP_OUT;
}

static const struct ccfl_chip max8709 = {
	.levels = MAX8709_LEVELS,
	.default_level = 20,
	.level_reg = MAX8709_DIMMING,
	.control_reg = MAX8709_CONTROL,
	.status_reg = MAX8709_CONTROL,
	.control_on = MAX8709_FOLLOW_PIN,
	.control_off = MAX8709_FOLLOW_PIN | MAX8709_FORCE_OFF,
	.switch_bit = MAX8709_FORCE_OFF,
	.level_to_code = max8709_level_to_code,
	.code_to_level = max8709_code_to_level,
	.decode_status = max8709_decode_status,
};

static u8 max8759_level_to_code(unsigned int level)
{
	return level - 1;
}

static unsigned int max8759_code_to_level(u8 code)
{
	return code + 1;
}

static enum ccfl_status max8759_decode_status(u8 value)
{
	if (value & MAX8759_OVERCURRENT)
		return CCFL_OVERCURRENT;
	if (value & MAX8759_FAULT)
		return CCFL_LAMP_OUT;

	return value & MAX8759_LAMP_LIT ? CCFL_LIT : CCFL_LAMP_OUT;
}

static const struct ccfl_chip max8759 = {
	.levels = MAX8759_LEVELS,
	.default_level = 165,
	.level_reg = MAX8759_BRIGHTNESS,
	.control_reg = MAX8759_CONTROL,
	.status_reg = MAX8759_STATUS,
	.control_on = MAX8759_SMBUS_ONLY | MAX8759_LAMP_ON,
	.control_off = MAX8759_SMBUS_ONLY,
	.switch_bit = MAX8759_LAMP_ON,
	.level_to_code = max8759_level_to_code,
	.code_to_level = max8759_code_to_level,
	.decode_status = max8759_decode_status,
};

static void ccfl_set_status(struct ccfl *ccfl, enum ccfl_status status)
{
	WRITE_ONCE(ccfl->status, status);
	sysfs_notify(&ccfl->client->dev.kobj, NULL, "lamp_status");
}

/* A fault is reported and never retried: the output is some 1,400 V. */
static void ccfl_check(struct work_struct *work)
{
	struct ccfl *ccfl = container_of(work, struct ccfl, check.work);
	struct device *dev = &ccfl->client->dev;
	enum ccfl_status status;
	int value;

	value = i2c_smbus_read_byte_data(ccfl->client, ccfl->chip->status_reg);

	/* Switched off under the read, it would look like a dead lamp. */
	if (!READ_ONCE(ccfl->on))
		return;

	status = value < 0 ? CCFL_UNKNOWN : ccfl->chip->decode_status(value);
	if (status == CCFL_UNKNOWN)
		dev_err(dev, "cannot read the lamp's status: %pe\n", ERR_PTR(value));
	else if (status == CCFL_LAMP_OUT)
		dev_err(dev, "lamp out: it did not strike, or is not connected\n");
	else if (status == CCFL_OVERCURRENT)
		dev_err(dev, "overcurrent: the inverter has shut its output down\n");

	ccfl_set_status(ccfl, status);
}

static void ccfl_mark_on(struct ccfl *ccfl)
{
	WRITE_ONCE(ccfl->on, true);
	ccfl_set_status(ccfl, CCFL_STRIKING);

	/* One jiffy more, since the present one is partly gone. */
	schedule_delayed_work(&ccfl->check, msecs_to_jiffies(CCFL_STRIKE_MS) + 1);
}

/* Tries the pin, the bus and the rail, whichever of them fails. */
static int ccfl_switch_off(struct ccfl *ccfl)
{
	int pin, bus = 0, rail = 0;

	WRITE_ONCE(ccfl->on, false);
	pin = gpiod_direction_output(ccfl->enable, 0);
	cancel_delayed_work_sync(&ccfl->check);

	if (ccfl->may_be_on) {
		bus = i2c_smbus_write_byte_data(ccfl->client, ccfl->chip->control_reg,
						ccfl->chip->control_off);
		ccfl->may_be_on = bus;
	}

	if (ccfl->supply && ccfl->powered) {
		rail = regulator_disable(ccfl->supply);
		ccfl->powered = rail;

		/* A rail that is down has stopped the chip, even if its parent failed. */
		if ((rail || bus) && !regulator_is_enabled(ccfl->supply)) {
			ccfl->powered = false;
			ccfl->may_be_on = false;
		}
	}

	/* A fault stays readable until the next attempt. */
	if (ccfl->status != CCFL_LAMP_OUT && ccfl->status != CCFL_OVERCURRENT)
		ccfl_set_status(ccfl, CCFL_OFF);

	return pin ?: bus ?: rail;
}

static int ccfl_write_level(struct ccfl *ccfl, unsigned int level)
{
	return i2c_smbus_write_byte_data(ccfl->client, ccfl->chip->level_reg,
					 ccfl->chip->level_to_code(level));
}

/* Both registers, every time: the chip may have lost power unnoticed. */
static int ccfl_program(struct ccfl *ccfl, unsigned int level)
{
	int ret;

	if (ccfl->powered) {
		ret = ccfl_write_level(ccfl, level);
	} else {
		ret = regulator_enable(ccfl->supply);
		if (ret)
			return ret;

		ccfl->powered = true;
		read_poll_timeout(ccfl_write_level, ret, !ret, CCFL_START_UP_POLL_US,
				  CCFL_START_UP_US, false, ccfl, level);
	}
	if (ret)
		return ret;

	ccfl->may_be_on = true;

	return i2c_smbus_write_byte_data(ccfl->client, ccfl->chip->control_reg,
					 ccfl->chip->control_on);
}

static int ccfl_switch_on(struct ccfl *ccfl, unsigned int level)
{
	int ret;

	ret = ccfl_program(ccfl, level);
	if (!ret)
		ret = gpiod_direction_output(ccfl->enable, 1);

	if (ret)
		ccfl_switch_off(ccfl);
	else
		ccfl_mark_on(ccfl);

	return ret;
}

static int ccfl_update_status(struct backlight_device *bd)
{
	unsigned int level = backlight_get_brightness(bd);
	struct ccfl *ccfl = bl_get_data(bd);

	if (!level)
		return ccfl_switch_off(ccfl);

	return ccfl->on ? ccfl_program(ccfl, level) : ccfl_switch_on(ccfl, level);
}

static const struct backlight_ops ccfl_ops = {
	.options = BL_CORE_SUSPENDRESUME,
	.update_status = ccfl_update_status,
};

static ssize_t lamp_status_show(struct device *dev, struct device_attribute *attr,
				char *buf)
{
	struct ccfl *ccfl = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", ccfl_status_names[READ_ONCE(ccfl->status)]);
}
static DEVICE_ATTR_RO(lamp_status);

static struct attribute *ccfl_attrs[] = {
	&dev_attr_lamp_status.attr,
	NULL
};
ATTRIBUTE_GROUPS(ccfl);

/* Returns the level of a lamp that is lit already, 0, or an error. */
static int ccfl_sense(struct ccfl *ccfl)
{
	const struct ccfl_chip *chip = ccfl->chip;
	int value;

	/* The rail may have come up only just now. */
	read_poll_timeout(i2c_smbus_read_byte_data, value, value >= 0, CCFL_START_UP_POLL_US,
			  CCFL_START_UP_US, false, ccfl->client, chip->control_reg);
	if (value < 0)
		return value;

	ccfl->may_be_on = !((value ^ chip->control_on) & chip->switch_bit);
	if (!ccfl->may_be_on)
		return 0;

	value = ccfl->enable ? gpiod_get_value_cansleep(ccfl->enable) : 1;
	if (value <= 0)
		return value;

	value = i2c_smbus_read_byte_data(ccfl->client, chip->level_reg);

	return value < 0 ? value : chip->code_to_level(value);
}

static void ccfl_stop(void *ccfl)
{
	ccfl_switch_off(ccfl);
}

/*
 * Leaves a lit lamp alone and returns its level; otherwise returns 0. A rail
 * that is down stays down, since a MAX8709 may start the lamp as it powers up.
 */
static int ccfl_take_over(struct ccfl *ccfl)
{
	struct device *dev = &ccfl->client->dev;
	int powered, level, ret;

	powered = ccfl->supply ? regulator_is_enabled(ccfl->supply) : 1;
	if (powered < 0)
		return dev_err_probe(dev, powered, "cannot read the state of power-supply\n");

	level = powered ? ccfl_sense(ccfl) : 0;
	if (level < 0)
		return dev_err_probe(dev, level, "cannot read the inverter's state\n");

	ret = powered && ccfl->supply ? regulator_enable(ccfl->supply) : 0;
	if (ret)
		return dev_err_probe(dev, ret, "cannot take power-supply over\n");

	ccfl->powered = powered;
	ret = devm_add_action_or_reset(dev, ccfl_stop, ccfl);
	if (ret)
		return ret;

	if (level) {
		ccfl_mark_on(ccfl);
		return level;
	}

	ret = ccfl_switch_off(ccfl);

	return ret ? dev_err_probe(dev, ret, "cannot switch the lamp off\n") : 0;
}

static int ccfl_get_suppliers(struct ccfl *ccfl)
{
	struct device *dev = &ccfl->client->dev;

	ccfl->supply = devm_regulator_get_optional(dev, "power");
	if (ccfl->supply == ERR_PTR(-ENODEV))
		ccfl->supply = NULL;
	if (IS_ERR(ccfl->supply))
		return dev_err_probe(dev, PTR_ERR(ccfl->supply), "cannot get power-supply\n");

	/* As it is: the bootloader may have lit the lamp. */
	ccfl->enable = devm_gpiod_get_optional(dev, "enable", GPIOD_ASIS);
	if (IS_ERR(ccfl->enable))
		return dev_err_probe(dev, PTR_ERR(ccfl->enable), "cannot get enable-gpios\n");

	return 0;
}

static int ccfl_probe(struct i2c_client *client)
{
	const struct ccfl_chip *chip = device_get_match_data(&client->dev);
	struct backlight_properties props = { .type = BACKLIGHT_RAW };
	struct device *dev = &client->dev;
	struct backlight_device *bd;
	u32 default_level;
	struct ccfl *ccfl;
	int level, ret;

	if (!chip)
		return -ENODEV;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_BYTE_DATA))
		return dev_err_probe(dev, -EOPNOTSUPP, "the adapter lacks SMBus byte transfers\n");

	if (device_property_read_u32(dev, "default-brightness", &default_level))
		default_level = chip->default_level;
	if (default_level > chip->levels)
		return dev_err_probe(dev, -EINVAL, "default-brightness is %u, allowed 0 to %u\n",
				     default_level, chip->levels);

	ccfl = devm_kzalloc(dev, sizeof(*ccfl), GFP_KERNEL);
	if (!ccfl)
		return -ENOMEM;

	ccfl->client = client;
	ccfl->chip = chip;
	INIT_DELAYED_WORK(&ccfl->check, ccfl_check);
	i2c_set_clientdata(client, ccfl);

	ret = ccfl_get_suppliers(ccfl);
	if (ret)
		return ret;

	level = ccfl_take_over(ccfl);
	if (level < 0)
		return level;

	props.max_brightness = chip->levels;
	props.brightness = level ?: default_level;
	if (!level) {
		/* As after backlight_disable(): bl_power alone cannot undo it. */
		props.power = BACKLIGHT_POWER_OFF;
		props.state = BL_CORE_FBBLANK;
	}

	bd = devm_backlight_device_register(dev, dev_name(dev), dev, ccfl, &ccfl_ops, &props);
	if (IS_ERR(bd))
		return dev_err_probe(dev, PTR_ERR(bd), "cannot register the backlight\n");

	return 0;
}

static const struct of_device_id ccfl_of_match[] = {
	{ .compatible = "maxim,max8709", .data = &max8709 },
	{ .compatible = "maxim,max8759", .data = &max8759 },
	{ }
};
MODULE_DEVICE_TABLE(of, ccfl_of_match);

static struct i2c_driver ccfl_driver = {
	.driver = {
		.name = "ccfl-smbus-backlight",
		.of_match_table = ccfl_of_match,
		.dev_groups = ccfl_groups,
	},
	.probe = ccfl_probe,
};
module_i2c_driver(ccfl_driver);

MODULE_AUTHOR("The panel-auo-notebook project");
MODULE_DESCRIPTION("CCFL inverters with a MAX8709 or MAX8759 on SMBus");
MODULE_LICENSE("GPL");
