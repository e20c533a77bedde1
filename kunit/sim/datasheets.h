/* SPDX-License-Identifier: GPL-2.0-only */
/* Each panel's datasheet values. Nothing here comes from the driver. */
#ifndef SIM_DATASHEETS_H
#define SIM_DATASHEETS_H

#include <linux/limits.h>
#include <linux/types.h>

#define NO_MAX		INT_MAX
#define SIM_EDID_LEN	128

/* The requirements that are checked. Those before NUM_TIMED_RULES have a T-number. */
enum sim_rule {
	OFF_TIME,
	VDD_TO_HPD,
	VDD_TO_VIDEO,
	VLED_TO_PWM,
	PWM_TO_LED_EN,
	VIDEO_TO_LIGHT,
	LED_EN_TO_PWM_OFF,
	PWM_TO_VLED_OFF,
	DARK_TO_VIDEO_OFF,
	VIDEO_TO_VDD_OFF,
	NUM_TIMED_RULES,
	VIDEO_BEFORE_HPD = NUM_TIMED_RULES,
	INPUT_WITHOUT_VDD,
	PWM_DUTY,
	PWM_FREQUENCY,
	VIDEO_TIMING,
	NUM_RULES
};

enum link { SINGLE_LVDS, DUAL_LVDS, EDP };
enum inverter { NO_INVERTER, MAX8709, MAX8759 };

struct limit {
	const char *name;
	int min_ms, max_ms;
};

struct value_range {
	int min, max;
};

struct timing {
	int khz;
	int horizontal[4], vertical[4];	/* active, front porch, sync, back porch */
	int decihertz;
};

struct datasheet {
	const char *compatible;
	const char *model;
	enum link link;
	int bpc;
	int width_um, height_um, pitch_nm;
	bool hsync_positive;
	struct timing modes[2];

	/* As printed in the datasheet, so for one channel of a dual link */
	struct value_range khz, htotal, vtotal, hz;
	bool fixed_vtotals;

	struct limit limits[NUM_TIMED_RULES];
	int min_rise_us;
	int rise_ms, fall_ms;		/* the maximum rise and fall times of VDD and VLED */

	/* Theoretical minimum times, if HPD rises 80 ms after VDD */
	int to_light_ms, off_and_on_ms;	/* if the regulator specifies no delays */
	int insmod_to_light_ms;		/* if it specifies the off-time and a 2 ms rise */

	struct value_range vdd_mv;
	struct value_range vled_mv;	/* zero for a CCFL */
	struct value_range pwm_hz;	/* zero for a CCFL */
	int min_duty_percent;
	enum inverter inverter;
	bool overdrive, selftest;
	const u8 *edid;
};

/* Ends with an empty row */
extern const struct datasheet datasheets[];

extern const u8 edid_b150xg02_v3[SIM_EDID_LEN];
extern const u8 edid_b154ew01_v9[SIM_EDID_LEN];
extern const u8 edid_b154ew01_vc[SIM_EDID_LEN];
extern const u8 edid_b156zan03_4[SIM_EDID_LEN];

const struct datasheet *datasheet_of(const char *compatible);

#endif
