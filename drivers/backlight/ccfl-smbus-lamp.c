// SPDX-License-Identifier: GPL-2.0-only
/* Switches and dims the lamp, and turns the high voltage off after a fault. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/iopoll.h>
#include <linux/minmax.h>
#include <linux/regulator/consumer.h>

#include "ccfl-smbus.h"

/* The maximum time that the lamp takes to strike (ignite), from both AUO datasheets */
#define CCFL_STRIKE_MS		1400

/* B154EW01 VC's start-up time. It is inferred that SMBus is ready within this time too. */
#define CCFL_START_UP_US	100000
#define CCFL_START_UP_POLL_US	2000

/* If the chip does not latch an overcurrent, poll for this many dimming periods. */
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

/**
 * ccfl_read_level() - read a register that holds a brightness code
 * @ccfl: the inverter
 * @reg: the register
 *
 * Return: the code converted to a level, or a negative error code.
 */
int ccfl_read_level(struct ccfl *ccfl, u8 reg)
{
	int code = i2c_smbus_read_byte_data(ccfl->client, reg);

	if (code < 0)
		return code;

	return ccfl->chip->code_to_level(code);
}

static int ccfl_write_stop(struct ccfl *ccfl)
{
	const struct ccfl_chip *chip = ccfl->chip;
	int ret;

	ret = i2c_smbus_write_byte_data(ccfl->client, chip->control_reg, chip->control_off);
	if (ret) {
		ccfl->may_be_on = true;
		return ret;
	}

	ccfl->may_be_on = false;
	ccfl->may_ignore_level = false;

	return 0;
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

	return gpiod_set_value_cansleep(ccfl->enable, on);
}

static int ccfl_disable_supply(struct ccfl *ccfl)
{
	int ret;

	if (!ccfl->supply || !ccfl->powered)
		return 0;

	/* If only the regulator's parent fails, our reference is dropped despite the error. */
	ret = regulator_disable(ccfl->supply);
	if (!ret || !regulator_is_enabled(ccfl->supply))
		ccfl->powered = false;

	return ret;
}

/* Uses the on/off pin, the stop command and the supply. A failure of one does not skip the rest. */
static int ccfl_switch_off(struct ccfl *ccfl)
{
	int pin_ret, bus_ret = 0, supply_ret;
	bool stopped_by_pin, stop_failed;
	bool had_power = ccfl->powered;

	WRITE_ONCE(ccfl->on, false);
	pin_ret = ccfl_set_enable_pin(ccfl, false);
	if (ccfl->may_be_on)
		bus_ret = ccfl_write_stop(ccfl);
	supply_ret = ccfl_disable_supply(ccfl);

	/*
	 * Disabling the supply does not prove that the lamp is off. Another consumer may keep the
	 * regulator on, and its state may read back wrongly.
	 */
	stopped_by_pin = ccfl->chip->pin_stops_lamp && ccfl->enable && !pin_ret;
	stop_failed = bus_ret && !stopped_by_pin;
	if (stop_failed && !ccfl->stop_failed)
		dev_err(&ccfl->client->dev,
			"cannot stop the inverter (%pe), so the lamp may still be lit; check the SMBus wiring\n",
			ERR_PTR(bus_ret));
	ccfl->stop_failed = stop_failed;

	/* lamp_status shows a fault until the lamp is started again. */
	if (!ccfl_is_fault(ccfl->status))
		ccfl_set_status(ccfl, stop_failed ? CCFL_UNKNOWN : CCFL_OFF);

	if (pin_ret)
		return pin_ret;

	/* A bus error is expected from a chip that had no power. */
	if (bus_ret && had_power)
		return bus_ret;

	return supply_ret;
}

/* Returns a fault if any read shows one. Otherwise returns a read's error code, or CCFL_LIT. */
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

/* The lamp is never restarted automatically after a fault, because it runs at about 1,400 V. */
static void ccfl_fault_work(struct work_struct *work)
{
	struct ccfl *ccfl = container_of(work, struct ccfl, fault_work.work);
	struct device *dev = &ccfl->client->dev;
	int result;

	/* Poll without the lock, so that a hung read cannot delay lowering the on/off pin. */
	result = ccfl_poll_faults(ccfl);

	mutex_lock(&ccfl->lock);

	/* A lamp that was switched off during the read would be mistaken for a failed one. */
	if (!ccfl->on)
		goto unlock;

	if (result < 0) {
		dev_err(dev,
			"cannot read the lamp's status (%pe), so a fault may be missed; check the SMBus wiring\n",
			ERR_PTR(result));
		ccfl_set_status(ccfl, CCFL_UNKNOWN);
		goto unlock;
	}

	ccfl_set_status(ccfl, result);
	if (ccfl_is_fault(result)) {
		ccfl->fault_latched = true;
		ccfl_switch_off(ccfl);
		dev_err(dev, "%s; no new strike is tried until you turn the backlight off and on\n",
			result == CCFL_LAMP_OUT ?
			"lamp out: it did not strike, or is not connected" :
			"overcurrent: the inverter's output may be shorted");
	}

unlock:
	mutex_unlock(&ccfl->lock);
}

static void ccfl_mark_on(struct ccfl *ccfl)
{
	if (!ccfl->on)
		ccfl_set_status(ccfl, CCFL_STRIKING);

	WRITE_ONCE(ccfl->on, true);
	ccfl->stop_failed = false;

	/*
	 * Pending work is not rescheduled, so a long fade cannot postpone the fault check.
	 * Add one jiffy, because part of the current one has already passed.
	 */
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

	/* Retry until the chip has started up. On a timeout, return the last write's error. */
	ccfl->powered = true;
	read_poll_timeout(ccfl_write_level, ret, !ret, CCFL_START_UP_POLL_US, CCFL_START_UP_US,
			  false, ccfl, reg, ccfl->level);

	return ret;
}

static int ccfl_write_sensor_limits(struct ccfl *ccfl)
{
	const struct ccfl_sensor *sensor = ccfl->chip->sensor;
	int ret;

	ret = ccfl_write_level(ccfl, sensor->max_reg, ccfl->dimming.ambient_max);
	if (ret)
		return ret;

	return ccfl_write_level(ccfl, sensor->min_reg, ccfl->dimming.ambient_min);
}

/* Always writes every register that the mode uses, since the chip may have lost power unnoticed. */
static int ccfl_program(struct ccfl *ccfl)
{
	const struct ccfl_mode *mode = ccfl->dimming.mode;
	const struct ccfl_chip *chip = ccfl->chip;
	int ret;

	ret = ccfl_power_and_write_level(ccfl);
	if (ret)
		return ret;

	if (mode->source == CCFL_FROM_SENSOR) {
		ret = ccfl_write_sensor_limits(ccfl);
		if (ret)
			return ret;
	}

	/* Set these first, because a write that returns an error may still have arrived. */
	ccfl->may_be_on = true;
	if (mode->source != CCFL_FROM_LEVEL)
		ccfl->may_ignore_level = true;

	ret = i2c_smbus_write_byte_data(ccfl->client, chip->control_reg, mode->control);
	if (ret)
		return ret;

	/* Inferred: the previous mode may have ignored the level, so write it again. */
	if (mode->source == CCFL_FROM_LEVEL && ccfl->may_ignore_level) {
		ret = ccfl_write_level(ccfl, chip->level_reg, ccfl->level);
		if (ret)
			return ret;

		ccfl->may_ignore_level = false;
	}

	return 0;
}

/* Applies the level and the mode, and starts the lamp if it is off. */
static int ccfl_switch_on(struct ccfl *ccfl)
{
	int ret;

	ret = ccfl_program(ccfl);
	if (ret)
		goto err;

	/* Set the pin even if the lamp is on, because its state at boot may have been misread. */
	ret = ccfl_set_enable_pin(ccfl, true);
	if (ret)
		goto err;

	ccfl_mark_on(ccfl);

	return 0;

err:
	if (!ccfl->on)
		ccfl_switch_off(ccfl);

	return ret;
}

/**
 * ccfl_set_level() - set the brightness, and turn the lamp on or off as needed
 * @ccfl: the inverter
 * @level: the new level; 0 turns the lamp off and allows a restart after a fault
 *
 * Context: The backlight core serialises calls. Takes @ccfl->lock.
 * Return: 0, or a negative error code.
 */
int ccfl_set_level(struct ccfl *ccfl, unsigned int level)
{
	bool on;
	int ret;

	mutex_lock(&ccfl->lock);
	ccfl->level = level;
	if (!level)
		ccfl->fault_latched = false;

	if (level && !ccfl->fault_latched && !ccfl->shutting_down)
		ret = ccfl_switch_on(ccfl);
	else
		ret = ccfl_switch_off(ccfl);
	on = ccfl->on;
	mutex_unlock(&ccfl->lock);

	/*
	 * Cancel the fault check, so that the next start gets the full striking time.
	 * The work takes the lock, so this must come after the unlock.
	 */
	if (!on)
		cancel_delayed_work_sync(&ccfl->fault_work);

	return ret;
}

/**
 * ccfl_set_dimming() - change the dimming mode or the sensor's limits
 * @ccfl: the inverter
 * @dimming: the new settings
 *
 * This never starts the lamp. If it is off, the settings apply when it is next turned on.
 *
 * Context: The caller must hold @ccfl->lock.
 * Return: 0, or a negative error code. After an error, the old settings remain.
 */
int ccfl_set_dimming(struct ccfl *ccfl, const struct ccfl_dimming *dimming)
{
	struct ccfl_dimming old = ccfl->dimming;
	int ret;

	lockdep_assert_held(&ccfl->lock);

	ccfl->dimming = *dimming;
	if (!ccfl->on)
		return 0;

	ret = ccfl_switch_on(ccfl);
	if (ret) {
		/* Some of the writes may have arrived, so restore the registers too. */
		ccfl->dimming = old;
		ccfl_program(ccfl);
	}

	return ret;
}

/**
 * ccfl_lamp_shutdown() - turn the lamp off, and ignore later requests to turn it on
 * @ccfl: the inverter
 *
 * Context: Takes @ccfl->lock.
 */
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

static bool ccfl_status_is_lit(struct ccfl *ccfl)
{
	const struct ccfl_chip *chip = ccfl->chip;
	int value;

	/* A MAX8709 reports a good lamp even while its on/off pin keeps the lamp off. */
	if (chip->pin_stops_lamp)
		return false;

	value = i2c_smbus_read_byte_data(ccfl->client, chip->status_reg);

	return value >= 0 && chip->decode_status(value) == CCFL_LIT;
}

/* Returns the level of a lamp that the bootloader left on, or 0 if it is off or that is unclear. */
static unsigned int ccfl_read_boot_level(struct ccfl *ccfl)
{
	const struct ccfl_chip *chip = ccfl->chip;
	int control, level;
	bool pin_is_high;
	u8 difference;

	/* Retry, because the supply may have been turned on only just now. */
	read_poll_timeout(i2c_smbus_read_byte_data, control, control >= 0, CCFL_START_UP_POLL_US,
			  CCFL_START_UP_US, false, ccfl->client, chip->control_reg);
	if (control < 0)
		return 0;

	difference = control ^ chip->modes->control;
	if (difference & chip->switch_bit)
		return 0;

	/*
	 * The write that selects the default mode would also start a lamp that is off. So if the
	 * mode has to change, or if the pin reads low, the status must confirm that the lamp is on.
	 */
	ccfl->may_ignore_level = difference & chip->mode_bits;
	pin_is_high = !ccfl->enable || gpiod_get_value_cansleep(ccfl->enable) > 0;
	if ((ccfl->may_ignore_level || !pin_is_high) && !ccfl_status_is_lit(ccfl))
		return 0;

	level = ccfl_read_level(ccfl, chip->level_reg);

	return clamp_t(int, level, 0, ccfl->max_level);
}

/* Writes the level back, so that it is within the board's limit even if it was misread. */
static int ccfl_adopt_boot_state(struct ccfl *ccfl)
{
	int ret;

	if (ccfl->may_ignore_level)
		ret = ccfl_program(ccfl);
	else
		ret = ccfl_power_and_write_level(ccfl);
	if (ret)
		return ret;

	ccfl_mark_on(ccfl);

	return 0;
}

/* Takes a reference on a supply that is already on, so that we can turn it off later. */
static int ccfl_claim_supply(struct ccfl *ccfl)
{
	int ret;

	if (ccfl->supply) {
		ret = regulator_enable(ccfl->supply);
		if (ret)
			return dev_err_probe(&ccfl->client->dev, ret,
					     "cannot enable power-supply\n");
	}

	ccfl->powered = true;

	return 0;
}

/**
 * ccfl_lamp_init() - take the inverter over from the bootloader
 * @ccfl: the inverter
 *
 * A lamp that is on stays on. Otherwise the chip is stopped. A supply that is off is not turned
 * on, because a MAX8709 may start the lamp when it gets power.
 *
 * Return: the lamp's level, 0 if it is off, or a negative error code.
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

	/* Send the stop command even if the supply reads as off, since that may be wrong. */
	if (!ccfl->level)
		ret = ccfl_write_stop(ccfl);

	if (!ret) {
		/* The chip has answered, so it has power. */
		ret = ccfl_claim_supply(ccfl);
		if (ret)
			return ret;
	} else if (ccfl->supply) {
		ccfl->may_be_on = reads_powered;
	} else {
		return dev_err_probe(dev, ret,
				     "the inverter does not answer; check its address, its power and the SMBus wiring\n");
	}

	mutex_lock(&ccfl->lock);
	if (ccfl->level)
		ret = ccfl_adopt_boot_state(ccfl);
	else
		ret = ccfl_switch_off(ccfl);
	mutex_unlock(&ccfl->lock);
	if (ret)
		return dev_err_probe(dev, ret, "cannot %s\n",
				     ccfl->level ? "set the lamp's level" : "turn the lamp off");

	return ccfl->level;
}
