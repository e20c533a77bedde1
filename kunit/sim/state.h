/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of a simulated board. board.h lists the layers that work on it. */
#ifndef SIM_STATE_H
#define SIM_STATE_H

#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/spinlock.h>

#include "checker.h"
#include "config.h"
#include "inverter.h"

struct clk_hw;
struct drm_connector;
struct drm_dp_aux;
struct regulator_dev;

#define SIM_HPD_MS	80
#define SIM_MAX_EDGES	256
#define SIM_NUM_RAILS	2

/* The board's devices, suppliers first. The display defers its probe until the panel exists. */
enum sim_part {
	SIM_PART_GPIO,
	SIM_PART_PWM,
	SIM_PART_VDD,
	SIM_PART_VLED,
	SIM_PART_WIRE,
	SIM_PART_CONSUMER,
	SIM_PART_DDC,
	SIM_PART_LEDS,
	SIM_PART_BACKLIGHT,
	SIM_PART_PINS,
	SIM_PART_DELAY,
	SIM_PART_SYSCON,
	SIM_PART_DSI,
	SIM_PART_BRIDGE,
	SIM_PART_DISPLAY,
	SIM_PART_PANEL,
	SIM_NUM_PARTS
};

struct sim_edge {
	ktime_t at;
	u8 line;
	bool level;
};

/**
 * struct sim_eeprom - the EDID
 * @data: its contents; all ones past the end
 * @len: the size of the EDID in bytes; 0 if no EEPROM is fitted
 * @offset: its address counter
 * @hang_ms: set by a test: while powered, each transfer times out after this long
 * @bytes_read: the number of bytes read so far
 */
struct sim_eeprom {
	u8 data[2 * SIM_EDID_LEN];
	unsigned int len;
	u8 offset;
	unsigned int hang_ms;
	unsigned int bytes_read;
};

/**
 * struct sim_chip - the transmitter
 * @runs: it is not stopped by an enable, reset or power-down pin
 * @output: its registers enable the output, or it has no registers
 * @cursor: the next register that I2C reads or writes
 * @regs: the values written to its registers
 */
struct sim_chip {
	bool runs;
	bool output;
	u8 cursor;
	u8 regs[256];
};

/* The panel's end of an eDP main link */
struct sim_link {
	u8 rate, lanes, pattern;	/* as the host has announced them in the DPCD */
	u8 lanes_sent, pattern_sent;	/* what the host actually sends */
	enum { SIM_UNTRAINED, SIM_CLOCK_RECOVERED, SIM_EQUALISED } training;
};

/* The mode that the controller scans out, or scanned out last */
struct sim_mode {
	int width, height, khz;
	bool is_valid;			/* it is within the datasheet's limits */
};

struct sim_board {
	struct sim_config config;
	unsigned int slot;
	struct device_node *np, *panel_np;
	struct list_head edits;
	struct platform_device *parts[SIM_NUM_PARTS];

	spinlock_t lock;		/* needed because the HPD timer also changes a line */
	struct checker checker;		/* also holds each line's level */
	struct sim_edge edges[SIM_MAX_EDGES];
	unsigned int num_edges;		/* continues to count when edges[] is full */
	unsigned int rises[SIM_NUM_LINES];
	unsigned int edge_count[SIM_NUM_LINES];
	bool (*backlight_is_on)(struct sim_board *board);	/* NULL if only the lines decide */
	void (*before_ops)(struct sim_board *board);	/* the firmware backlight calls this */

	struct hrtimer hpd_timer;
	int hpd_ms;
	unsigned int hpd_failures;	/* HPD stays low for this many more power-ups */
	unsigned int hpd_waits;		/* calls to the AUX host's wait_hpd_asserted() */
	struct pwm_state pwm;
	u64 duty_ns;			/* at the panel's pin */
	ktime_t pwm_since;		/* when duty_ns was set */
	unsigned int pwm_applies;
	bool pwm_reads_zero;		/* the duty cycle reads back as 0 */
	struct sim_eeprom eeprom;
	struct sim_inverter inverter;
	bool lamp_may_fail;		/* the inverter may turn the lamp off by itself */
	struct drm_dp_aux *aux;
	unsigned int aux_transfers_while_off;
	unsigned int aux_busy_us;
	struct drm_connector *connector;
	struct regulator_dev *vdd;	/* only with config.pmic_rails */
	struct clk_hw *video_clock;
	bool crtc_is_on, encoder_is_on;
	ktime_t modeset_done;		/* when the last enabling commit returned */
	struct sim_chip chip;
	struct sim_link link;
	struct sim_mode mode;
	unsigned int images_shown;	/* backlight turn-ons with a valid image */

	struct regulator *shared[SIM_NUM_RAILS];
	struct task_struct *consumer;	/* the other consumer's task, while it switches rails */
	bool consumer_is_on;

	unsigned int calls;		/* the number of supplier calls so far */
	unsigned int failing_call;	/* the number of the call that fails; 0 for none */
	unsigned long stuck;		/* lines whose supplier fails every time */
	unsigned int call_us;		/* how long a supplier blocks after changing a line */
	bool backlight_ignores_updates;	/* the firmware backlight silently does nothing */
	bool rail_bus_is_down;
	unsigned int late_transfers;	/* regulator accesses after the bus has shut down */
	bool video_needs_power;		/* the controller sends no video to an unpowered panel */
	unsigned long set_fails;	/* GPIOs whose set() fails, but not direction_output() */
	unsigned long outputs;		/* GPIOs that have been made outputs */
	int num_requested;		/* GPIOs and PWMs that are requested */
};

static inline bool sim_is_high(const struct sim_board *board, int line)
{
	return board->checker.high & BIT(line);
}

static inline bool sim_is_high_or_tied(const struct sim_board *board, int line)
{
	return (board->checker.high | board->config.unwired) & BIT(line);
}

static inline bool sim_is_powered(const struct sim_board *board)
{
	return sim_is_high(board, SIM_VDD) && sim_is_high_or_tied(board, SIM_ENABLE);
}

/* Behind an SoC's eDP host, SIM_VIDEO is high only if the link is trained. */
static inline bool sim_shows_image(const struct sim_board *board)
{
	return sim_is_powered(board) && sim_is_high(board, SIM_VIDEO) && board->mode.is_valid &&
	       sim_is_high(board, SIM_BACKLIGHT);
}

static inline unsigned long sim_shared_lines(const struct sim_board *board)
{
	return (board->config.vdd == SIM_SHARED ? BIT(SIM_VDD) : 0) |
	       (board->config.vled == SIM_SHARED ? BIT(SIM_VLED) : 0);
}

static inline bool sim_vdd_is_tied(const struct sim_config *config)
{
	return config->vdd == SIM_ALWAYS_ON || config->vdd == SIM_UNDESCRIBED;
}

/* Returns the lines that the drivers under test have left high. */
static inline unsigned long sim_left_on(const struct sim_board *board)
{
	unsigned long others = board->consumer_is_on ? sim_shared_lines(board) : 0;

	if (sim_vdd_is_tied(&board->config))
		others |= BIT(SIM_VDD);

	return board->checker.high & ~others & ~BIT(SIM_HPD);
}

static inline ktime_t sim_edge_time(const struct sim_board *board, int line, bool level)
{
	return board->checker.at[line][level];
}

#endif
