// SPDX-License-Identifier: GPL-2.0-only
/* The register bus, clock and counter of an SoC's PWM, for use with its in-tree driver */

#include <linux/export.h>
#include <linux/math64.h>

#include "part.h"
#include "parts.h"
#include "soc-bus.h"
#include "soc-chips.h"

/* There is only one instance, because the clock calls do not identify their device. */
static struct {
	struct sim_board *board;
	const struct soc_chip *chip;
	struct soc_regs regs;
	struct hrtimer period_end;
	ktime_t period_start;
	int clock_users;
	bool gated;		/* starts false: a bootloader leaves the clock on */
} soc;

static DEFINE_SPINLOCK(soc_lock);

static u64 to_ns(u64 cycles)
{
	return mul_u64_u32_div(cycles, NSEC_PER_SEC, soc.chip->hz);
}

/* The waveform at the panel, in ns */
static struct soc_wave wave_at_panel(void)
{
	struct soc_wave wave = soc.chip->wave(&soc.regs);

	if (wave.period)
		wave = (struct soc_wave){ to_ns(wave.period), to_ns(wave.high) };
	else
		wave = (struct soc_wave){ NSEC_PER_MSEC, wave.high * NSEC_PER_MSEC };

	if (soc.board->config.pwm_inverted)
		wave.high = wave.period - wave.high;

	/* Inferred: without its clock the pin holds its level, which may be high. */
	if (soc.gated && wave.high)
		wave.high = wave.period;

	return wave;
}

static void update_pin(void)
{
	struct soc_wave wave = wave_at_panel();

	soc.board->pwm.enabled = soc.chip->wave(&soc.regs).period;
	if (wave.high != soc.board->duty_ns || wave.period != soc.board->pwm.period)
		sim_set_waveform(soc.board, wave.high, wave.period);
}

static bool is_counting(void)
{
	return !soc.gated && soc.chip->wave(&soc.regs).period;
}

static void await_period_end(void)
{
	u64 period = wave_at_panel().period;
	u64 periods = div64_u64(ktime_get_boottime() - soc.period_start, period) + 1;

	hrtimer_start(&soc.period_end, soc.period_start + periods * period, HRTIMER_MODE_ABS);
}

static bool begin_period(ktime_t now)
{
	soc.period_start = now;

	return soc.chip->reload(&soc.regs);
}

/* The timer runs only after a change, because simulating every period would be too slow. */
static enum hrtimer_restart end_period(struct hrtimer *timer)
{
	unsigned long flags;

	spin_lock_irqsave(&soc_lock, flags);
	if (is_counting() && begin_period(hrtimer_get_expires(timer)))
		await_period_end();
	update_pin();
	spin_unlock_irqrestore(&soc_lock, flags);

	return HRTIMER_NORESTART;
}

static void handle_change(bool was_counting)
{
	if (is_counting() && !was_counting)
		begin_period(ktime_get_boottime());
	if (is_counting())
		await_period_end();

	update_pin();
}

void __iomem *sim_soc_map(struct device *dev)
{
	return (void __iomem __force *)soc.regs.written;
}
EXPORT_SYMBOL_GPL(sim_soc_map);

u32 sim_soc_read(const void __iomem *address)
{
	return READ_ONCE(*(const u32 __force *)address);
}
EXPORT_SYMBOL_GPL(sim_soc_read);

void sim_soc_write(u32 value, void __iomem *address)
{
	unsigned int reg = (u32 __force *)address - soc.regs.written;
	unsigned long flags;
	bool was_counting;

	spin_lock_irqsave(&soc_lock, flags);
	was_counting = is_counting();
	soc.regs.written[reg] = value;
	if (soc.chip->written)
		soc.chip->written(&soc.regs, reg);
	handle_change(was_counting);
	spin_unlock_irqrestore(&soc_lock, flags);
}
EXPORT_SYMBOL_GPL(sim_soc_write);

unsigned long sim_soc_clock_rate(void)
{
	return soc.chip->hz;
}
EXPORT_SYMBOL_GPL(sim_soc_clock_rate);

static void add_clock_users(int users)
{
	unsigned long flags;
	bool was_counting;

	spin_lock_irqsave(&soc_lock, flags);
	was_counting = is_counting();
	soc.clock_users += users;
	WARN_ON(soc.clock_users < 0);
	soc.gated = !soc.clock_users;
	handle_change(was_counting);
	spin_unlock_irqrestore(&soc_lock, flags);
}

int sim_soc_clock_enable(void)
{
	add_clock_users(1);

	return 0;
}
EXPORT_SYMBOL_GPL(sim_soc_clock_enable);

void sim_soc_clock_disable(void)
{
	add_clock_users(-1);
}
EXPORT_SYMBOL_GPL(sim_soc_clock_disable);

void sim_soc_pwm_init(struct sim_board *board)
{
	const struct sim_config *config = &board->config;
	bool running = config->boot_high & BIT(SIM_PWM);
	u64 duty_ns = running ? config->boot_duty_ns : 0;
	struct soc_wave wave;
	u32 period;

	WARN_ON(soc.board);
	memset(&soc, 0, sizeof(soc));
	soc.board = board;
	soc.chip = soc_chip_of(config->pwm);
	soc.regs.idles_high = config->pwm_idle == SIM_PWM_FLOATS_HIGH;
	soc.period_start = ktime_get_boottime();
	hrtimer_setup(&soc.period_end, end_period, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	sim_prop_string(board, sim_node(board->np, "pwm"), "compatible", soc.chip->compatible);

	/* With an inverting buffer, a bootloader must run the PWM to keep the backlight off. */
	period = soc.chip->hz / MSEC_PER_SEC;
	if (running || config->pwm_inverted)
		soc.chip->boot(&soc.regs, duty_ns * period / NSEC_PER_MSEC, period,
			       config->pwm_inverted);
	memcpy(soc.regs.live, soc.regs.written, sizeof(soc.regs.live));

	wave = wave_at_panel();
	board->pwm = (struct pwm_state){ .period = wave.period, .enabled = is_counting() };
	board->duty_ns = wave.high;
}

void sim_soc_pwm_exit(struct sim_board *board)
{
	hrtimer_cancel(&soc.period_end);
	soc.board = NULL;
}
