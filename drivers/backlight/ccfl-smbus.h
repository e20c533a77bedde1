/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CCFL_SMBUS_H
#define CCFL_SMBUS_H

#include <linux/mutex.h>
#include <linux/types.h>
#include <linux/workqueue.h>

struct attribute_group;
struct gpio_desc;
struct i2c_client;
struct regulator;

enum ccfl_status {
	CCFL_OFF,
	CCFL_STRIKING,
	CCFL_LIT,
	CCFL_UNKNOWN,
	CCFL_LAMP_OUT,
	CCFL_OVERCURRENT,
};

/* What a mode dims from, before any scaling by the DPST input */
enum ccfl_source {
	CCFL_FROM_LEVEL,
	CCFL_FROM_SENSOR,
	CCFL_FROM_PWM,
};

/**
 * struct ccfl_mode - one way of dimming
 * @name: as sysfs shows it; NULL ends a list
 * @control: the value of the control register that runs the lamp this way
 * @source: what sets the brightness
 */
struct ccfl_mode {
	const char *name;
	u8 control;
	enum ccfl_source source;
};

/**
 * struct ccfl_sensor - the commands of an ambient-light input
 * @reading_reg: what the sensor sees, as a brightness code
 * @min_reg: the least code that it may set
 * @max_reg: the greatest
 */
struct ccfl_sensor {
	u8 reading_reg;
	u8 min_reg;
	u8 max_reg;
};

/**
 * struct ccfl_chip - one kind of controller
 * @levels: its steps of brightness; level 1 is the dimmest, and 0 is off
 * @default_level: what the AUO panel's EDID gives for 110 nits
 * @level_reg: the command that sets the brightness
 * @control_reg: the command that switches the lamp
 * @status_reg: the command that reports faults
 * @control_off: the value of @control_reg that stops the lamp, in the first mode
 * @switch_bit: the bit of @control_reg that switches the lamp
 * @mode_bits: those that select the mode
 * @modes: its ways of dimming, the default first
 * @sensor: its ambient-light input, if it has one
 * @pin_stops_lamp: the on/off pin is sure to stop it
 * @overcurrent_us: how long it shows an overcurrent, if it does not latch one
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
	u8 control_off;
	u8 switch_bit;
	u8 mode_bits;
	const struct ccfl_mode *modes;
	const struct ccfl_sensor *sensor;
	bool pin_stops_lamp;
	unsigned int overcurrent_us;
	u8 (*level_to_code)(unsigned int level);
	unsigned int (*code_to_level)(u8 code);
	enum ccfl_status (*decode_status)(u8 value);
};

/**
 * struct ccfl_dimming - the user's choices, which the chip forgets with its power
 * @mode: one of the chip's
 * @ambient_min: the least level that the sensor may set
 * @ambient_max: the greatest
 */
struct ccfl_dimming {
	const struct ccfl_mode *mode;
	unsigned int ambient_min;
	unsigned int ambient_max;
};

/**
 * struct ccfl - one inverter
 * @client: its place on the bus
 * @chip: its controller
 * @supply: its rail, if that can be switched
 * @enable: its on/off pin, if that is wired
 * @max_level: the brightest level that the board allows
 * @fault_work: looks for a fault, one striking time after the lamp is started or changed
 * @lock: guards what follows; it nests inside the backlight core's locks
 * @level: the level of a lamp that is @on
 * @dimming: how it is dimmed
 * @powered: the rail is up; for a @supply, we hold an enable count
 * @may_be_on: the chip has not been told to stop since it was last told to run
 * @may_ignore_level: the chip may be in a mode that has no use for a level
 * @on: the lamp is switched on
 * @stop_failed: the last attempt to switch it off may not have worked
 * @fault_latched: a fault has switched it off, and nobody has asked for darkness since
 * @shutting_down: the machine or the driver is going down
 * @status: what user space reads
 */
struct ccfl {
	struct i2c_client *client;
	const struct ccfl_chip *chip;
	struct regulator *supply;
	struct gpio_desc *enable;
	unsigned int max_level;
	struct delayed_work fault_work;

	struct mutex lock;	/* sysfs and the check come from outside the backlight core */
	unsigned int level;
	struct ccfl_dimming dimming;
	bool powered;
	bool may_be_on;
	bool may_ignore_level;
	bool on;
	bool stop_failed;
	bool fault_latched;
	bool shutting_down;
	enum ccfl_status status;
};

/* ccfl-smbus-chips.c */
extern const struct ccfl_chip ccfl_max8709, ccfl_max8759;

/* ccfl-smbus-lamp.c */
int ccfl_lamp_init(struct ccfl *ccfl);
int ccfl_set_level(struct ccfl *ccfl, unsigned int level);
int ccfl_set_dimming(struct ccfl *ccfl, const struct ccfl_dimming *dimming);
int ccfl_read_level(struct ccfl *ccfl, u8 reg);
void ccfl_lamp_shutdown(struct ccfl *ccfl);

/* ccfl-smbus-sysfs.c */
extern const struct attribute_group *ccfl_client_groups[];
extern const struct attribute_group ccfl_backlight_group;

#endif
