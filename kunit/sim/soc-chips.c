// SPDX-License-Identifier: GPL-2.0-only
/*
 * Register models of four SoCs' PWMs, based on facts from the in-tree drivers
 * and their comments. Behaviour that those do not show is marked as inferred,
 * and is the worst case for a panel.
 */

#include <linux/bitfield.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "soc-chips.h"

static struct soc_wave pulses(u64 active, u64 period, bool inverted)
{
	active = min(active, period);

	return (struct soc_wave){ period, inverted ? period - active : active };
}

static bool latch_all(struct soc_regs *regs)
{
	memcpy(regs->live, regs->written, sizeof(regs->live));

	return false;
}

/*
 * i.MX: each period takes one duty cycle from a FIFO. While disabled, the pin
 * is low with either polarity.
 */
enum { IMX_CONTROL, IMX_STATUS, IMX_SAMPLE = 3, IMX_PERIOD };

#define IMX_ENABLE	BIT(0)
#define IMX_RESET	BIT(3)
#define IMX_PRESCALER	GENMASK(15, 4)
#define IMX_INVERTED	BIT(18)

static void imx_boot(struct soc_regs *regs, u32 duty, u32 period, bool inverted)
{
	regs->written[IMX_CONTROL] = IMX_ENABLE | (inverted ? IMX_INVERTED : 0);
	regs->written[IMX_SAMPLE] = duty;
	regs->written[IMX_PERIOD] = period - 2;
}

/* A read returns the duty cycle in use, and the number of queued ones. */
static void imx_update_readback(struct soc_regs *regs)
{
	regs->written[IMX_SAMPLE] = regs->live[IMX_SAMPLE];
	regs->written[IMX_STATUS] = regs->queued;
}

static void imx_written(struct soc_regs *regs, unsigned int reg)
{
	if (regs->written[IMX_CONTROL] & IMX_RESET)
		*regs = (struct soc_regs){ .written[IMX_PERIOD] = 0xfffe };
	else if (reg == IMX_SAMPLE && regs->queued < SOC_FIFO_LEN)
		regs->fifo[regs->queued++] = regs->written[IMX_SAMPLE];

	imx_update_readback(regs);
}

static bool imx_reload(struct soc_regs *regs)
{
	if (regs->queued) {
		regs->live[IMX_SAMPLE] = regs->fifo[0];
		memmove(regs->fifo, regs->fifo + 1, --regs->queued * sizeof(*regs->fifo));
	}
	imx_update_readback(regs);

	return regs->queued;
}

static struct soc_wave imx_wave(const struct soc_regs *regs)
{
	u32 control = regs->written[IMX_CONTROL];
	u64 step = FIELD_GET(IMX_PRESCALER, control) + 1;

	if (!(control & IMX_ENABLE))
		return (struct soc_wave){};

	return pulses(regs->live[IMX_SAMPLE] * step, (regs->written[IMX_PERIOD] + 2) * step,
		      control & IMX_INVERTED);
}

/* Rockchip: a new setting takes effect at the next period that starts while unlocked. */
enum { ROCKCHIP_PERIOD = 1, ROCKCHIP_DUTY, ROCKCHIP_CONTROL };

#define ROCKCHIP_RUNS		(BIT(0) | BIT(1))
#define ROCKCHIP_ACTIVE_HIGH	BIT(3)
#define ROCKCHIP_IDLES_HIGH	BIT(4)
#define ROCKCHIP_LOCKED		BIT(6)

static void rockchip_boot(struct soc_regs *regs, u32 duty, u32 period, bool inverted)
{
	regs->written[ROCKCHIP_PERIOD] = period;
	regs->written[ROCKCHIP_DUTY] = duty;
	regs->written[ROCKCHIP_CONTROL] = ROCKCHIP_RUNS |
					  (inverted ? ROCKCHIP_IDLES_HIGH : ROCKCHIP_ACTIVE_HIGH);
}

static bool rockchip_reload(struct soc_regs *regs)
{
	if (regs->written[ROCKCHIP_CONTROL] & ROCKCHIP_LOCKED)
		return true;

	return latch_all(regs);
}

static struct soc_wave rockchip_wave(const struct soc_regs *regs)
{
	u32 control = regs->written[ROCKCHIP_CONTROL];

	if ((control & ROCKCHIP_RUNS) != ROCKCHIP_RUNS)
		return (struct soc_wave){ .high = !!(control & ROCKCHIP_IDLES_HIGH) };

	/* If no period has been latched yet, the written one applies at once. */
	return pulses(regs->live[ROCKCHIP_DUTY],
		      regs->live[ROCKCHIP_PERIOD] ?: regs->written[ROCKCHIP_PERIOD],
		      !(regs->live[ROCKCHIP_CONTROL] & ROCKCHIP_ACTIVE_HIGH));
}

/*
 * Tegra: one register with 256 duty steps, which takes effect at once. While
 * disabled, the pin is low.
 */
#define TEGRA_STEPS	256
#define TEGRA_SCALE	GENMASK(12, 0)
#define TEGRA_DUTY	GENMASK(24, 16)
#define TEGRA_ENABLE	BIT(31)

static void tegra_boot(struct soc_regs *regs, u32 duty, u32 period, bool inverted)
{
	regs->written[0] = TEGRA_ENABLE | FIELD_PREP(TEGRA_DUTY, duty * TEGRA_STEPS / period) |
			   FIELD_PREP(TEGRA_SCALE, period / TEGRA_STEPS - 1);
}

static struct soc_wave tegra_wave(const struct soc_regs *regs)
{
	u32 value = regs->written[0];
	u64 step = FIELD_GET(TEGRA_SCALE, value) + 1;

	if (!(value & TEGRA_ENABLE))
		return (struct soc_wave){};

	return pulses(FIELD_GET(TEGRA_DUTY, value) * step, TEGRA_STEPS * step, false);
}

/* R-Car: 10-bit period and duty cycle. Inferred: they take effect at the next period. */
enum { RCAR_CONTROL, RCAR_COUNT };

#define RCAR_ENABLE	BIT(0)
#define RCAR_SHIFT	GENMASK(19, 15)
#define RCAR_DUTY	GENMASK(9, 0)
#define RCAR_PERIOD	GENMASK(25, 16)

static void rcar_boot(struct soc_regs *regs, u32 duty, u32 period, bool inverted)
{
	u32 shift = fls(period / (FIELD_MAX(RCAR_PERIOD) + 1));

	regs->written[RCAR_CONTROL] = RCAR_ENABLE | FIELD_PREP(RCAR_SHIFT, shift);
	regs->written[RCAR_COUNT] = FIELD_PREP(RCAR_PERIOD, period >> shift) |
				    FIELD_PREP(RCAR_DUTY, duty >> shift);
}

static struct soc_wave rcar_wave(const struct soc_regs *regs)
{
	u64 step = BIT(FIELD_GET(RCAR_SHIFT, regs->live[RCAR_CONTROL]));
	u32 count = regs->live[RCAR_COUNT] ?: regs->written[RCAR_COUNT];

	if (!(regs->written[RCAR_CONTROL] & RCAR_ENABLE))
		return (struct soc_wave){ .high = regs->idles_high };

	return pulses(FIELD_GET(RCAR_DUTY, count) * step, FIELD_GET(RCAR_PERIOD, count) * step,
		      false);
}

const struct soc_chip *soc_chip_of(enum sim_pwm_kind kind)
{
	static const struct soc_chip chips[] = {
		{ "fsl,imx27-pwm", 24000000, imx_boot, imx_written, imx_reload, imx_wave },
		{ "rockchip,rk3328-pwm", 24000000, rockchip_boot, NULL, rockchip_reload,
		  rockchip_wave },
		{ "nvidia,tegra20-pwm", 48000000, tegra_boot, NULL, latch_all, tegra_wave },
		{ "renesas,pwm-rcar", 66666666, rcar_boot, NULL, latch_all, rcar_wave },
	};

	return &chips[kind - SIM_PWM_IMX27];
}
