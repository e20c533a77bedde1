// SPDX-License-Identifier: GPL-2.0-only
/* Switches and dims the lamp, and takes the high voltage off it after a fault. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/iopoll.h>
#include <linux/minmax.h>
#include <linux/regulator/consumer.h>

#include "ccfl-smbus.h"

/* The longest striking time, in both AUO datasheets */
#define CCFL_STRIKE_MS		1400

/* B154EW01 VC's start-up time; that it bounds the bus's too is inferred. */
#define CCFL_START_UP_US	100000
#define CCFL_START_UP_POLL_US	2000

/* An overcurrent that is not latched is looked for this long, and this often. */
#define CCFL_POLLED_PERIODS	8
#define CCFL_READS_PER_PERIOD	2

static bool ccfl_is_fault(enum ccfl_status status)
{
	return status == CCFL_LAMP_OUT || status == CCFL_OVERCURRENT;
}

static void ccfl_set_status(struct ccfl *ccfl, enum ccfl_status status)
{
	if (ccfl->status == status)
		return;

	WRITE_ONCE(ccfl->status, status);
	sysfs_notify(&ccfl->client->dev.kobj, NULL, "lamp_status");
}

static int ccfl_write_level(struct ccfl *ccfl, u8 reg, unsigned int level)
{
	return i2c_smbus_write_byte_data(ccfl->client, reg, ccfl->chip->level_to_code(level));
}

/* Returns the level that a register holds, or an error. */
int ccfl_read_level(struct ccfl *ccfl, u8 reg)
{
	int code = i2c_smbus_read_byte_data(ccfl->client, reg);

	return code < 0 ? code : ccfl->chip->code_to_level(code);
}

static int ccfl_write_stop(struct ccfl *ccfl)
{
	const struct ccfl_chip *chip = ccfl->chip;
	int ret = i2c_smbus_write_byte_data(ccfl->client, chip->control_reg, chip->control_off);

	ccfl->may_be_on = ret;
	if (!ret)
		ccfl->may_ignore_level = false;

	return ret;
}

/*
 * Setting the direction reports errors on every kernel, but some GPIO drivers ignore its value
 * argument, as the SN65DSI86's does once the pin is an output. So set the value as well.
 */
static int ccfl_set_enable_pin(struct ccfl *ccfl, bool on)
{
	int ret;

	ret = gpiod_direction_output(ccfl->enable, on);
	if (ret)
		return ret;

	gpiod_set_value_cansleep(ccfl->enable, on);

	return 0;
}

/* Tries the pin, the bus and the rail, whichever of them fails. */
static int ccfl_switch_off(struct ccfl *ccfl)
{
	bool had_power = ccfl->powered, stop_failed;
	int pin, bus, rail = 0;

	WRITE_ONCE(ccfl->on, false);
	pin = ccfl_set_enable_pin(ccfl, false);
	bus = ccfl->may_be_on ? ccfl_write_stop(ccfl) : 0;

	if (ccfl->supply && ccfl->powered) {
		rail = regulator_disable(ccfl->supply);

		/* If only the rail's parent has failed, our count is gone all the same. */
		ccfl->powered = rail && regulator_is_enabled(ccfl->supply);
	}

	/* The rail is no proof: others may hold it up, and it may read as off when it is not. */
	stop_failed = bus && !(ccfl->chip->pin_stops_lamp && ccfl->enable && !pin);
	if (stop_failed && !ccfl->stop_failed)
		dev_err(&ccfl->client->dev, "cannot stop the inverter (%pe): the lamp may still be lit\n",
			ERR_PTR(bus));
	ccfl->stop_failed = stop_failed;

	/* A fault stays readable until the next attempt. */
	if (!ccfl_is_fault(ccfl->status))
		ccfl_set_status(ccfl, stop_failed ? CCFL_UNKNOWN : CCFL_OFF);

	/* A chip without power cannot answer. */
	return pin ?: (had_power ? bus : 0) ?: rail;
}

/* Returns a fault if any read shows one; otherwise a read's error, or CCFL_LIT. */
static int ccfl_poll_faults(struct ccfl *ccfl)
{
	const struct ccfl_chip *chip = ccfl->chip;
	unsigned int gap_us = chip->overcurrent_us / CCFL_READS_PER_PERIOD;
	unsigned int gaps = gap_us ? CCFL_POLLED_PERIODS * CCFL_READS_PER_PERIOD : 0;
	int value, result = CCFL_LIT;

	while (READ_ONCE(ccfl->on)) {
		value = i2c_smbus_read_byte_data(ccfl->client, chip->status_reg);
		if (value < 0)
			result = value;
		else if (ccfl_is_fault(chip->decode_status(value)))
			return chip->decode_status(value);

		if (!gaps--)
			break;

		usleep_range(gap_us, gap_us + gap_us / 8);
	}

	return result;
}

/* A fault is never retried: the output is some 1,400 V. */
static void ccfl_fault_work(struct work_struct *work)
{
	struct ccfl *ccfl = container_of(work, struct ccfl, fault_work.work);
	struct device *dev = &ccfl->client->dev;
	int result;

	/* Unlocked, so that a read that hangs does not keep the pin from falling. */
	result = ccfl_poll_faults(ccfl);

	mutex_lock(&ccfl->lock);

	/* Switched off under the read, it would look like a dead lamp. */
	if (!ccfl->on)
		goto unlock;

	if (result < 0) {
		dev_err(dev, "cannot read the lamp's status: %pe\n", ERR_PTR(result));
		ccfl_set_status(ccfl, CCFL_UNKNOWN);
		goto unlock;
	}

	ccfl_set_status(ccfl, result);
	if (ccfl_is_fault(result)) {
		ccfl->fault_latched = true;
		ccfl_switch_off(ccfl);
		dev_err(dev, "%s; no new strike until the backlight is switched off and on\n",
			result == CCFL_LAMP_OUT ?
			"lamp out: it did not strike, or is not connected" :
			"overcurrent: the inverter's output may be shorted");
	}

unlock:
	mutex_unlock(&ccfl->lock);
}

/* A check that is pending keeps its time, so that a long fade cannot put it off. */
static void ccfl_mark_on(struct ccfl *ccfl)
{
	if (!ccfl->on)
		ccfl_set_status(ccfl, CCFL_STRIKING);

	WRITE_ONCE(ccfl->on, true);
	ccfl->stop_failed = false;

	/* One jiffy more, since the present one is partly gone. */
	schedule_delayed_work(&ccfl->fault_work, msecs_to_jiffies(CCFL_STRIKE_MS) + 1);
}

static int ccfl_power_and_write_level(struct ccfl *ccfl)
{
	u8 reg = ccfl->chip->level_reg;
	int ret;

	if (ccfl->powered)
		return ccfl_write_level(ccfl, reg, ccfl->level);

	ret = regulator_enable(ccfl->supply);
	if (ret)
		return ret;

	ccfl->powered = true;
	read_poll_timeout(ccfl_write_level, ret, !ret, CCFL_START_UP_POLL_US, CCFL_START_UP_US,
			  false, ccfl, reg, ccfl->level);

	return ret;
}

/* Every register that the mode uses, every time: the chip may have lost power unnoticed. */
static int ccfl_program(struct ccfl *ccfl)
{
	const struct ccfl_dimming *dimming = &ccfl->dimming;
	enum ccfl_source source = dimming->mode->source;
	const struct ccfl_chip *chip = ccfl->chip;
	int ret;

	ret = ccfl_power_and_write_level(ccfl);
	if (!ret && source == CCFL_FROM_SENSOR)
		ret = ccfl_write_level(ccfl, chip->sensor->max_reg, dimming->ambient_max) ?:
		      ccfl_write_level(ccfl, chip->sensor->min_reg, dimming->ambient_min);
	if (ret)
		return ret;

	ccfl->may_be_on = true;
	ccfl->may_ignore_level |= source != CCFL_FROM_LEVEL;
	ret = i2c_smbus_write_byte_data(ccfl->client, chip->control_reg, dimming->mode->control);
	if (ret || source != CCFL_FROM_LEVEL || !ccfl->may_ignore_level)
		return ret;

	/* Inferred: the mode that has just ended may have dropped the first write. */
	ret = ccfl_write_level(ccfl, chip->level_reg, ccfl->level);
	ccfl->may_ignore_level = ret;

	return ret;
}

/* Brings the lamp to its level and mode, and starts it if it is off. */
static int ccfl_switch_on(struct ccfl *ccfl)
{
	int ret;

	/* The pin too, every time: a lamp that was taken over only read as lit. */
	ret = ccfl_program(ccfl) ?: ccfl_set_enable_pin(ccfl, true);
	if (!ret)
		ccfl_mark_on(ccfl);
	else if (!ccfl->on)
		ccfl_switch_off(ccfl);

	return ret;
}

/* Level 0 is off. The backlight core serialises these calls. */
int ccfl_set_level(struct ccfl *ccfl, unsigned int level)
{
	bool on;
	int ret;

	mutex_lock(&ccfl->lock);
	ccfl->level = level;
	if (!level)
		ccfl->fault_latched = false;

	ret = level && !ccfl->fault_latched && !ccfl->shutting_down ? ccfl_switch_on(ccfl) : ccfl_switch_off(ccfl);
	on = ccfl->on;
	mutex_unlock(&ccfl->lock);

	/* The next strike must get its whole time. The check takes the lock. */
	if (!on)
		cancel_delayed_work_sync(&ccfl->fault_work);

	return ret;
}

/* Never starts the lamp: a dark one gets the choice at its next strike. */
int ccfl_set_dimming(struct ccfl *ccfl, const struct ccfl_dimming *dimming)
{
	struct ccfl_dimming old = ccfl->dimming;
	int ret;

	lockdep_assert_held(&ccfl->lock);

	ccfl->dimming = *dimming;
	ret = ccfl->on ? ccfl_switch_on(ccfl) : 0;
	if (ret) {
		/* Some of the writes may have arrived. */
		ccfl->dimming = old;
		ccfl_program(ccfl);
	}

	return ret;
}

/* Puts the lamp out, whatever is asked of it later. */
void ccfl_lamp_shutdown(struct ccfl *ccfl)
{
	mutex_lock(&ccfl->lock);
	ccfl->shutting_down = true;
	ccfl_switch_off(ccfl);
	mutex_unlock(&ccfl->lock);

	cancel_delayed_work_sync(&ccfl->fault_work);
}

static void ccfl_shutdown_action(void *ccfl)
{
	ccfl_lamp_shutdown(ccfl);
}

/* Held off by its pin, a MAX8709 reads as lit, so its status is no help. */
static bool ccfl_status_is_lit(struct ccfl *ccfl)
{
	const struct ccfl_chip *chip = ccfl->chip;
	int value;

	if (chip->pin_stops_lamp)
		return false;

	value = i2c_smbus_read_byte_data(ccfl->client, chip->status_reg);

	return value >= 0 && chip->decode_status(value) == CCFL_LIT;
}

/* Returns the level of a lamp that reads as lit, or 0 if a sign is against that or missing. */
static unsigned int ccfl_read_boot_level(struct ccfl *ccfl)
{
	const struct ccfl_chip *chip = ccfl->chip;
	int control, level;
	bool pin_is_high;
	u8 difference;

	/* The rail may have come up only just now. */
	read_poll_timeout(i2c_smbus_read_byte_data, control, control >= 0, CCFL_START_UP_POLL_US,
			  CCFL_START_UP_US, false, ccfl->client, chip->control_reg);
	difference = control ^ chip->modes->control;
	if (control < 0 || (difference & chip->switch_bit))
		return 0;

	/* The write that changes the mode would also start a dark lamp, so it needs two signs. */
	ccfl->may_ignore_level = difference & chip->mode_bits;
	pin_is_high = !ccfl->enable || gpiod_get_value_cansleep(ccfl->enable) > 0;
	if ((ccfl->may_ignore_level || !pin_is_high) && !ccfl_status_is_lit(ccfl))
		return 0;

	level = ccfl_read_level(ccfl, chip->level_reg);

	return clamp_t(int, level, 0, ccfl->max_level);
}

/* The level is written back, so that it is within the board's limit whatever was read. */
static int ccfl_adopt_boot_state(struct ccfl *ccfl)
{
	int ret = ccfl->may_ignore_level ? ccfl_program(ccfl) : ccfl_power_and_write_level(ccfl);

	if (!ret)
		ccfl_mark_on(ccfl);

	return ret;
}

/*
 * Leaves a lit lamp lit and returns its level; otherwise stops the chip and returns 0.
 * A rail that is down stays down, since a MAX8709 may start the lamp as it powers up.
 */
int ccfl_lamp_init(struct ccfl *ccfl)
{
	bool reads_powered = !ccfl->supply || regulator_is_enabled(ccfl->supply) > 0;
	struct device *dev = &ccfl->client->dev;
	int ret;

	INIT_DELAYED_WORK(&ccfl->fault_work, ccfl_fault_work);
	ret = devm_add_action_or_reset(dev, ccfl_shutdown_action, ccfl);
	if (ret)
		return ret;

	ccfl->level = reads_powered ? ccfl_read_boot_level(ccfl) : 0;
	ccfl->may_be_on = true;

	/* Whatever the rail reads as, a chip that answers has power. */
	ret = ccfl->level ? 0 : ccfl_write_stop(ccfl);
	if (ret && !ccfl->supply)
		return dev_err_probe(dev, ret, "the inverter does not answer\n");

	if (ret) {
		ccfl->may_be_on = reads_powered;
	} else {
		ret = ccfl->supply ? regulator_enable(ccfl->supply) : 0;
		if (ret)
			return dev_err_probe(dev, ret, "cannot take power-supply over\n");

		ccfl->powered = true;
	}

	mutex_lock(&ccfl->lock);
	ret = ccfl->level ? ccfl_adopt_boot_state(ccfl) : ccfl_switch_off(ccfl);
	mutex_unlock(&ccfl->lock);
	if (ret)
		return dev_err_probe(dev, ret, "cannot %s\n",
				     ccfl->level ? "dim the lamp" : "switch the lamp off");

	return ccfl->level;
}
