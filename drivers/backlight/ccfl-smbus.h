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

/* The input that sets the brightness, before any scaling by the DPST pin */
enum ccfl_source {
	CCFL_FROM_LEVEL,
	CCFL_FROM_SENSOR,
	CCFL_FROM_PWM,
};

/**
 * struct ccfl_mode - a dimming mode
 * @name: its name in sysfs; NULL ends a list of modes
 * @control: the control register value that turns the lamp on in this mode
 * @source: the input that sets the brightness
 */
struct ccfl_mode {
	const char *name;
	u8 control;
	enum ccfl_source source;
};

/**
 * struct ccfl_sensor - the registers of an ambient light sensor
 * @reading_reg: the sensor's reading, as a brightness code
 * @min_reg: the minimum code that the sensor may set
 * @max_reg: the maximum code that the sensor may set
 */
struct ccfl_sensor {
	u8 reading_reg;
	u8 min_reg;
	u8 max_reg;
};

/**
 * struct ccfl_chip - the description of an inverter controller
 * @levels: the number of brightness levels; level 1 is the dimmest, and 0 is off
 * @default_level: the level for 110 nits, according to the AUO panel's EDID
 * @level_reg: the brightness register
 * @control_reg: the register that switches the lamp and selects the mode
 * @status_reg: the register that reports faults
 * @control_off: the @control_reg value that turns the lamp off and selects the default mode
 * @switch_bit: the bit of @control_reg that switches the lamp
 * @mode_bits: the bits of @control_reg that select the mode
 * @modes: the dimming modes; the first is the default
 * @sensor: the ambient light sensor, or NULL
 * @pin_stops_lamp: a low on/off pin is known to turn the lamp off
 * @overcurrent_us: how long @status_reg shows an overcurrent, or 0 if the chip latches it
 * @level_to_code: converts a level above 0 to a @level_reg value
 * @code_to_level: converts a @level_reg value to a level
 * @decode_status: decodes @status_reg; valid once the lamp has had time to strike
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
 * struct ccfl_dimming - the user's settings, saved here because the chip loses them without power
 * @mode: one of the chip's modes
 * @ambient_min: the minimum level that the sensor may set
 * @ambient_max: the maximum level that the sensor may set
 */
struct ccfl_dimming {
	const struct ccfl_mode *mode;
	unsigned int ambient_min;
	unsigned int ambient_max;
};

/**
 * struct ccfl - an inverter
 * @client: its I2C device
 * @chip: the description of its controller
 * @supply: its regulator, or NULL
 * @enable: its on/off pin, or NULL
 * @max_level: the maximum level that the board allows
 * @fault_work: checks for a fault, one striking time after the lamp is started or changed
 * @lock: protects the members below; it nests inside the backlight core's locks
 * @level: the brightness level while @on is set
 * @dimming: the dimming mode and the sensor's limits
 * @powered: the inverter has power; if there is a @supply, we have enabled it
 * @may_be_on: no stop command has succeeded since the last start command
 * @may_ignore_level: the chip may be in a mode that ignores writes to the brightness register
 * @on: the lamp is switched on
 * @stop_failed: the last attempt to turn the lamp off may not have worked
 * @fault_latched: a fault has turned the lamp off; it stays off until level 0 is requested
 * @shutting_down: the system is shutting down, or the driver is being unbound
 * @status: the value of lamp_status in sysfs
 */
struct ccfl {
	struct i2c_client *client;
	const struct ccfl_chip *chip;
	struct regulator *supply;
	struct gpio_desc *enable;
	unsigned int max_level;
	struct delayed_work fault_work;

	struct mutex lock;	/* sysfs and @fault_work bypass the backlight core's locks */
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
