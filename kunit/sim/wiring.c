// SPDX-License-Identifier: GPL-2.0-only
/* Parses a board description such as "panel=b173hw02+vdd=shared+bridge=sn65dsi84". */

#include <linux/export.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "board.h"

/* The configuration, and the options that are not 32-bit members of struct sim_config */
struct words {
	struct sim_config config;
	u32 load_switch, led_en, aux_bus, boot_on, boot_splash;
	u32 enable_is_led_en, after_transmitter, console, no_shutdown_hook, rails_on_i2c;
};

#define KEY(word, member, ...)	{ word, offsetof(struct words, member), { __VA_ARGS__ } }

/* A key with no list of values takes a number. */
static const struct key {
	const char *word;
	size_t offset;
	const char *values[12];
} keys[] = {
	KEY("vdd", config.vdd, "switched", "always-on", "none", "shared", "pass-through"),
	KEY("vled", config.vled, "switched", "always-on", "none", "shared", "", "on-vdd"),
	KEY("vdd-mv", config.vdd_mv),
	KEY("vled-mv", config.vled_mv),
	KEY("slope-us", config.ramp_us),
	KEY("startup-us", config.startup_us),
	KEY("off-on-us", config.off_on_us),
	KEY("rails-on-i2c", rails_on_i2c),
	KEY("boot-on", boot_on),
	KEY("boot-picture", boot_splash),
	KEY("load-switch", load_switch),
	KEY("enable-is-led-en", enable_is_led_en),
	KEY("light", config.backlight, "pwms", "pwm-backlight", "dimmer", "inverter", "none"),
	KEY("backlight", config.bl_driver, "pwm", "gpio", "led", "firmware", "rave"),
	KEY("led-en", led_en),
	KEY("pwm", config.pwm, "plain", "blind", "ec", "imx27", "rockchip", "tegra", "rcar"),
	KEY("period-ns", config.period_ns),
	KEY("least-ppm", config.min_duty_ppm),
	KEY("on-delay-ms", config.on_delay_ms),
	KEY("off-delay-ms", config.off_delay_ms),
	KEY("hpd", config.hpd, "host", "gpio", "none"),
	KEY("host-hpd", config.host_hpd, "wired", "low", "high"),
	KEY("ddc", config.ddc, "always-on", "on-vdd", "none"),
	KEY("aux-bus", aux_bus),
	KEY("channels", config.channels),
	KEY("bridge", config.bridge, "none", "sn65dsi83", "sn65dsi84", "tc358775", "sn65dsi86",
	    "lvds-codec", "lvds-codec-bare", "fsl-ldb", "imx-ldb", "mtk-dp", "analogix"),
	KEY("i2c-khz", config.i2c_khz),
	KEY("bridge-delay-us", config.bridge_delay_us),
	KEY("after-transmitter", after_transmitter),
	KEY("console", console),
	KEY("vblanks", config.vblanks),
	KEY("max-khz", config.max_khz),
	KEY("no-shutdown-hook", no_shutdown_hook),
};

static int set_key(struct words *words, const struct key *key, const char *value)
{
	u32 *member = (void *)words + key->offset;
	int number;

	if (key->values[0])
		number = match_string(key->values, ARRAY_SIZE(key->values), value);
	else if (kstrtoint(value, 10, &number))
		return -EINVAL;

	if (number < 0 || !*value)
		return -EINVAL;

	*member = number;

	return 0;
}

static int set_word(struct words *words, const char *word, const char *value)
{
	char compatible[32];
	int i;

	if (!strcmp(word, "panel")) {
		snprintf(compatible, sizeof(compatible), "auo,%s", value);
		words->config.sheet = datasheet_of(compatible);
		return words->config.sheet ? 0 : -EINVAL;
	}

	for (i = 0; i < ARRAY_SIZE(keys); i++)
		if (!strcmp(word, keys[i].word))
			return set_key(words, &keys[i], value);

	return -EINVAL;
}

/* Returns the same configuration, with a bootloader that shows a boot splash. */
struct sim_config with_boot_splash(const struct sim_config *config)
{
	struct sim_config splash = *config;

	splash.boot_high = BIT(SIM_VDD) | BIT(SIM_ENABLE) | BIT(SIM_VIDEO) | BIT(SIM_VLED) |
			   BIT(SIM_LED_EN);
	if (config->backlight == SIM_BL_INVERTER)
		splash.boot_high |= BIT(SIM_BACKLIGHT);
	else
		splash.boot_high |= BIT(SIM_PWM);
	splash.boot_duty_ns = 300000;
	splash.boot_code = 0x88;

	return splash;
}
EXPORT_SYMBOL_GPL(with_boot_splash);

/* Modifies @text. A later word overrides an earlier one. */
static int parse_words(struct words *words, char *text)
{
	char *word, *value;
	int ret;

	while ((value = strsep(&text, "+"))) {
		word = strsep(&value, "=");
		if (!*word)
			continue;

		ret = set_word(words, word, value ?: "");
		if (ret) {
			pr_err("auo-sim: no such wiring: %s=%s\n", word, value ?: "");
			return ret;
		}
	}

	return 0;
}

int sim_parse_wiring(struct sim_config *config, const char *text)
{
	struct words words = { .config.sheet = datasheets, .led_en = 1, .aux_bus = 1 };
	char *copy = kstrdup(text, GFP_KERNEL);
	int ret;

	if (!copy)
		return -ENOMEM;

	ret = parse_words(&words, copy);
	kfree(copy);
	if (ret)
		return ret;

	*config = words.boot_splash ? with_boot_splash(&words.config) : words.config;
	config->enable_is_led_en = words.enable_is_led_en;
	config->after_transmitter = words.after_transmitter;
	config->rails_on_i2c = words.rails_on_i2c;
	config->console = words.console;
	config->no_shutdown_hook = words.no_shutdown_hook;
	config->platform_edp = !words.aux_bus;
	config->boot_high |= words.boot_on ? BIT(SIM_VDD) : 0;
	config->unwired = BIT(SIM_OVERDRIVE) | BIT(SIM_SELFTEST);
	__assign_bit(SIM_ENABLE, &config->unwired, !words.load_switch);
	__assign_bit(SIM_LED_EN, &config->unwired, !words.led_en && !config->enable_is_led_en);

	return 0;
}
EXPORT_SYMBOL_GPL(sim_parse_wiring);
