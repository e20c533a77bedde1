/* SPDX-License-Identifier: GPL-2.0-only */
/* The options of a simulated board */
#ifndef SIM_CONFIG_H
#define SIM_CONFIG_H

#include <linux/time64.h>

#include "datasheets.h"
#include "misread.h"

#define SIM_SLOW_US	10000	/* the datasheets' maximum rise or fall time */
#define SIM_FAST_US	500	/* the datasheets' minimum rise time */
#define SIM_SPECIFIED_RISE_US	2000
#define SIM_EC_SCALE	65535

enum sim_rail {
	SIM_SWITCHED,
	SIM_ALWAYS_ON,
	SIM_UNDESCRIBED,	/* always on, and left out of the device tree */
	SIM_SHARED,		/* shared with another consumer, such as a touchscreen */
	SIM_PASS_THROUGH,	/* VDD only: a regulator without a GPIO, behind a switched one */
	SIM_ON_VDD,		/* VLED only: it uses the same regulator as VDD */
};

enum sim_backlight_wiring {
	SIM_BL_INTERNAL,	/* the panel driver's own device: "pwms" is in the panel's node */
	SIM_BL_EXTERNAL,	/* an external backlight, with the driver that @bl_driver selects */
	SIM_BL_EXTERNAL_PWM,	/* the same, but VLED and LED_EN are in the panel's node */
	SIM_BL_INVERTER,	/* the CCFL inverter that the datasheet specifies */
	SIM_BL_NONE,
};

/* The driver of an external backlight. Only pwm-backlight can switch VLED and LED_EN. */
enum sim_bl_driver {
	SIM_BY_PWM_BACKLIGHT,	/* the first three are in-tree drivers */
	SIM_BY_GPIO_BACKLIGHT,	/* its GPIO is connected to the panel's PWM pin */
	SIM_BY_LED_BACKLIGHT,	/* on pwm-leds */
	SIM_BY_FIRMWARE,	/* it reports its state correctly, and has get_brightness() */
	SIM_BY_RAVE,		/* it registers as on, and ignores props.state */
	SIM_BY_BRIGHTNESS_ONLY,	/* it ignores blanking, as da9052_bl does */
	SIM_BY_POWER_ONLY,	/* only props.power turns it off, not even brightness 0 */
	SIM_BY_STATE_ONLY,	/* only props.state turns it off */
};

enum sim_hpd {
	SIM_HPD_BY_HOST,
	SIM_HPD_BY_GPIO,
	SIM_NO_HPD,
	SIM_HPD_BY_BRIDGE_GPIO,	/* a GPIO of the controller, which probes after the panel */
};

/* How the HPD pin of an SoC's eDP host is wired. This is independent of the panel's node. */
enum sim_host_hpd {
	SIM_HOST_HPD_WIRED,
	SIM_HOST_HPD_TIED_LOW,
	SIM_HOST_HPD_TIED_HIGH,
};

enum sim_ddc {
	SIM_VEDID_ALWAYS_ON,
	SIM_VEDID_ON_VDD,
	SIM_NO_DDC,
};

enum sim_pwm_kind {
	SIM_PWM_PLAIN,
	SIM_PWM_WRITE_ONLY,	/* it cannot be read back */
	SIM_PWM_EC,		/* the ChromeOS EC's: 1 kHz, on a scale of 65535 */
	SIM_PWM_IMX27,		/* the rest use in-tree drivers, on one board at a time */
	SIM_PWM_ROCKCHIP,
	SIM_PWM_TEGRA,
	SIM_PWM_RCAR,
};

/* What a PWM does while it is disabled */
enum sim_pwm_idle {
	SIM_PWM_INACTIVE,
	SIM_PWM_FLOATS_HIGH,
	SIM_PWM_FREEZES,
	SIM_PWM_IGNORES_POLARITY,
};

/* Every transmitter is driven by its in-tree driver. */
enum sim_bridge {
	SIM_NO_BRIDGE,
	SIM_SN65DSI83,
	SIM_SN65DSI84,
	SIM_TC358775,
	SIM_SN65DSI86,
	SIM_LVDS_CODEC,
	SIM_BARE_LVDS_CODEC,	/* without powerdown-gpios */
	SIM_FSL_LDB,
	SIM_IMX_LDB,
	SIM_MTK_DP,
	SIM_ANALOGIX,		/* as in an RK3588 */
};

/**
 * struct sim_config - the options of a board; all zeroes means every pin wired, and slow rails
 * @name: the name in test reports
 * @sheet: the panel's datasheet
 * @unwired: a bit for each line that is left out of the device tree
 * @vdd: how VDD is switched
 * @vled: how VLED is switched
 * @vdd_mv: VDD's voltage, if not 3.3 V
 * @vled_mv: VLED's voltage, if not 12 V
 * @ramp_us: the rails' actual rise and fall time, if not 10 ms or @startup_us
 * @startup_us: VDD's "startup-delay-us"
 * @off_on_us: VDD's "off-on-delay-us"
 * @pmic_rails: use regulators that can fail and misreport, instead of fixed regulators
 * @no_boot_on: a rail that the bootloader leaves on has no "regulator-boot-on"
 * @no_rail_events: the regulators' events reach no consumer
 * @rails_unreadable_at_boot: reading a rail gives -EINVAL until it has been switched once
 * @rails_on_i2c: the regulators cannot be accessed after their shutdown callback
 * @misread: the read-back that is wrong
 * @outputs_read_low: every GPIO except HPD reads as 0
 * @freed_gpios_go_low: a GPIO that is freed is no longer driven
 * @gpio_direction_sticks: direction_output() ignores a pin that is already an output
 * @late: a bit for each &enum sim_part that is added after the panel
 * @unlinked: fw_devlink makes no links to the panel's suppliers, as on 6.12's AUX bus
 * @enable_is_led_en: "enable-gpios" is connected to LED_EN
 * @backlight: what drives the backlight
 * @bl_driver: the driver of an external backlight that is not an inverter
 * @ops_set_late: the panel probes before the firmware backlight has its ops
 * @pwm: the kind of PWM
 * @pwm_refuses_zero: the PWM returns an error for a duty cycle of 0 %
 * @pwm_idle: what the PWM does while it is disabled
 * @pwm_inverted: there is an inverting buffer between the PWM and the panel
 * @pwm_steps: the PWM rounds the duty cycle down to one of this many steps
 * @period_ns: the PWM's period, if not 1 ms
 * @min_duty_ppm: pwm-backlight's duty cycle at brightness 1, if not just over 5 %
 * @on_delay_ms: pwm-backlight's "post-pwm-on-delay-ms"
 * @off_delay_ms: pwm-backlight's "pwm-off-delay-ms"
 * @hpd: how HPD reaches the panel driver
 * @host_hpd: how HPD reaches the eDP host
 * @ddc: how the EDID EEPROM is reached and powered
 * @platform_edp: an eDP panel is a platform device, not on an AUX bus
 * @channels: the number of ports in the panel's node, if it differs from the datasheet
 * @has_panel_timing: the panel has an empty "panel-timing" node, to be filled in
 * @bridge: the transmitter. Only the first board can have one.
 * @i2c_khz: the speed of the transmitter's I2C bus, if not 100 kHz
 * @bridge_delay_us: the delay of a gpio-delay device on the transmitter's enable pin
 * @after_transmitter: the panel has "auo,prepare-after-transmitter"
 * @no_display: there is no controller; the test calls the panel itself
 * @console: the controller probes the modes during its own probe, as with fbcon
 * @no_shutdown_hook: the controller does nothing at power-off and reboot
 * @controller_resets: the controller's probe stops the bootloader's video, then looks for
 *	the panel
 * @video_clock: the "clock" node provides a gate clock. Only the first board can have one.
 * @vblanks: the controller has a vblank interrupt
 * @max_khz: the controller's maximum pixel clock; faster modes silently run at this rate
 * @boot_high: a bit for each line that the bootloader leaves high
 * @boot_duty_ns: the duty cycle that the bootloader leaves, in a period of 1 ms
 * @boot_code: the brightness code that the bootloader leaves in a running inverter
 */
struct sim_config {
	const char *name;
	const struct datasheet *sheet;
	unsigned long unwired;

	enum sim_rail vdd, vled;
	u32 vdd_mv, vled_mv;
	u32 ramp_us, startup_us, off_on_us;
	bool pmic_rails;
	bool no_boot_on, no_rail_events, rails_unreadable_at_boot, rails_on_i2c;

	struct sim_misread misread;
	bool outputs_read_low, freed_gpios_go_low, gpio_direction_sticks;
	unsigned long late;
	bool unlinked;
	bool enable_is_led_en;

	enum sim_backlight_wiring backlight;
	enum sim_bl_driver bl_driver;
	bool ops_set_late;
	enum sim_pwm_kind pwm;
	bool pwm_refuses_zero;
	enum sim_pwm_idle pwm_idle;
	bool pwm_inverted;
	u32 pwm_steps, period_ns;
	u32 min_duty_ppm, on_delay_ms, off_delay_ms;

	enum sim_hpd hpd;
	enum sim_host_hpd host_hpd;
	enum sim_ddc ddc;
	bool platform_edp;
	u32 channels;
	bool has_panel_timing;

	enum sim_bridge bridge;
	u32 i2c_khz, bridge_delay_us;
	bool after_transmitter;

	bool no_display;
	bool console;
	bool no_shutdown_hook;
	bool controller_resets;
	bool video_clock;
	u32 vblanks, max_khz;

	unsigned long boot_high;
	u32 boot_duty_ns;
	u8 boot_code;
};

static inline bool sim_is_on_dsi(const struct sim_config *config)
{
	return config->bridge >= SIM_SN65DSI83 && config->bridge <= SIM_SN65DSI86;
}

static inline bool sim_has_edp_host(const struct sim_config *config)
{
	return config->bridge == SIM_MTK_DP || config->bridge == SIM_ANALOGIX;
}

/* Whether the board has an external backlight that is not an inverter */
static inline bool sim_has_generic_backlight(const struct sim_config *config)
{
	return config->backlight == SIM_BL_EXTERNAL || config->backlight == SIM_BL_EXTERNAL_PWM;
}

static inline bool sim_has_pwm(const struct sim_config *config)
{
	if (!sim_has_generic_backlight(config))
		return config->backlight == SIM_BL_INTERNAL;

	return config->bl_driver == SIM_BY_PWM_BACKLIGHT ||
	       config->bl_driver == SIM_BY_LED_BACKLIGHT;
}

static inline bool sim_has_soc_pwm(const struct sim_config *config)
{
	return config->pwm >= SIM_PWM_IMX27;
}

/* The smallest "off-on-delay-us" that meets the off-time after the slowest fall */
static inline u32 min_off_on_us(const struct datasheet *sheet)
{
	return (sheet->limits[OFF_TIME].min_ms + sheet->fall_ms) * USEC_PER_MSEC;
}

#endif
