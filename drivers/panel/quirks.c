// SPDX-License-Identifier: GPL-2.0-only
/*
 * What is known about the drivers of the devices around the panel, from
 * their source in Linux 6.1, 6.12 and 7.3.
 */

#include <linux/mod_devicetable.h>
#include <linux/of.h>

#include "quirks.h"

#define QUIRK(name, flags)	{ .compatible = name, .data = (const void *)(flags) }

static const struct of_device_id auo_quirk_table[] __maybe_unused = {
	/* LVDS transmitters */
	QUIRK("fsl,imx53-ldb", AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("fsl,imx6q-ldb", AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("fsl,imx6sx-ldb", AUO_QUIRK_CLOCK_GATE),
	QUIRK("fsl,imx8mp-ldb", AUO_QUIRK_CLOCK_GATE),
	QUIRK("lvds-encoder", AUO_QUIRK_PASSES_VIDEO),
	QUIRK("thine,thc63lvdm83d", AUO_QUIRK_PASSES_VIDEO),
	QUIRK("ti,sn65dsi83", AUO_QUIRK_STARTS_EARLY),
	QUIRK("ti,sn65dsi84", AUO_QUIRK_STARTS_EARLY),

	/* MediaTek eDP: mtk_dp_probe() */
	QUIRK("mediatek,mt8188-edp-tx",
	      AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_HPD | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("mediatek,mt8195-edp-tx",
	      AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_HPD | AUO_QUIRK_NEEDS_AUX_BUS),

	/* Qualcomm eDP: msm_dp_display_host_init() */
	QUIRK("qcom,glymur-dp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,sa8775p-dp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,sc7180-dp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,sc7280-dp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,sc7280-edp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,sc8180x-dp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,sc8180x-edp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,sc8280xp-dp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,sc8280xp-edp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,sdm845-dp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,sm8350-dp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,sm8650-dp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),
	QUIRK("qcom,x1e80100-dp", AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_AUX_BUS),

	/* Rockchip eDP: analogix_dp_resume() */
	QUIRK("rockchip,rk3288-dp",
	      AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_HPD | AUO_QUIRK_CAN_FORCE_HPD),
	QUIRK("rockchip,rk3399-edp",
	      AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_HPD | AUO_QUIRK_CAN_FORCE_HPD),
	QUIRK("rockchip,rk3576-edp",
	      AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_HPD | AUO_QUIRK_CAN_FORCE_HPD),
	QUIRK("rockchip,rk3588-edp",
	      AUO_QUIRK_RESETS_ON_RESUME | AUO_QUIRK_NEEDS_HPD | AUO_QUIRK_CAN_FORCE_HPD),

	/* Allwinner TCON: sun4i_tcon_bind() */
	QUIRK("allwinner,sun4i-a10-tcon",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun5i-a13-tcon",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun6i-a31-tcon",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun6i-a31s-tcon",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun7i-a20-tcon",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun7i-a20-tcon0",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun7i-a20-tcon1",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun8i-a23-tcon",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun8i-a33-tcon",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun8i-a83t-tcon-lcd",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun8i-v3s-tcon",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun9i-a80-tcon-lcd",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),
	QUIRK("allwinner,sun20i-d1-tcon-lcd",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_NEEDS_PANEL_LVDS),

	/* NVIDIA Tegra: tegra_dc_probe() */
	QUIRK("nvidia,tegra20-dc", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("nvidia,tegra30-dc", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("nvidia,tegra114-dc", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("nvidia,tegra124-dc", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("nvidia,tegra210-dc", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("nvidia,tegra186-dc", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("nvidia,tegra194-dc", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),

	/*
	 * NXP LCDIF. imx8m_blk_ctrl_power_on() resets the i.MX8MN's and i.MX8MP's.
	 * The gates of the i.MX7 and i.MX93 read as off while they are unused,
	 * because the clock framework first asks a parent that it cannot read.
	 * The i.MX7's entry overrides its fallback compatible, fsl,imx6sx-lcdif.
	 */
	QUIRK("fsl,imx6sx-lcdif", AUO_QUIRK_CONTROLLER | AUO_QUIRK_CLOCK_GATE),
	QUIRK("fsl,imx7d-lcdif", AUO_QUIRK_CONTROLLER),
	QUIRK("fsl,imx8mn-lcdif",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_CLOCK_GATE),
	QUIRK("fsl,imx8mp-lcdif",
	      AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE | AUO_QUIRK_CLOCK_GATE),

	/* Rockchip VOP, but not VOP2: vop_initial() */
	QUIRK("rockchip,px30-vop-big", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,px30-vop-lit", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3036-vop", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3066-vop", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3126-vop", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3188-vop", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3228-vop", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3288-vop", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3328-vop", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3366-vop", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3368-vop", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3399-vop-big", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3399-vop-lit", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rk3506-vop", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("rockchip,rv1126-vop", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),

	/* TI DSS: dispc_softreset() */
	QUIRK("ti,am625-dss", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("ti,am62a7-dss", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("ti,am62l-dss", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("ti,am65x-dss", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("ti,j721e-dss", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),
	QUIRK("ti,k2g-dss", AUO_QUIRK_CONTROLLER | AUO_QUIRK_RESETS_IN_PROBE),

	/* PWM controllers */
	QUIRK("fsl,imx27-pwm", AUO_QUIRK_PWM_QUEUES | AUO_QUIRK_PWM_IDLES_LOW),
	QUIRK("google,cros-ec-pwm", AUO_QUIRK_PWM_UNITLESS),
	QUIRK("google,cros-ec-pwm-type", AUO_QUIRK_PWM_UNITLESS),
	QUIRK("renesas,pwm-rcar", AUO_QUIRK_PWM_LACKS_ZERO),
	QUIRK("samsung,exynos4210-pwm", AUO_QUIRK_PWM_LACKS_ZERO),
	QUIRK("ti,am3352-ehrpwm", AUO_QUIRK_PWM_IDLES_LOW),

	/* Backlights */
	QUIRK("gpio-backlight", AUO_QUIRK_HONOURS_BLANK),
	QUIRK("led-backlight", AUO_QUIRK_HONOURS_BLANK),
	QUIRK("maxim,max8709", AUO_QUIRK_HONOURS_BLANK),
	QUIRK("maxim,max8759", AUO_QUIRK_HONOURS_BLANK),
	QUIRK("pwm-backlight", AUO_QUIRK_HONOURS_BLANK),
	{ }
};

/**
 * auo_quirks() - look up a device in the table of quirks
 * @np: the device's node, or NULL
 *
 * Return: a mask of &enum auo_quirk, which is 0 for an unknown device.
 */
unsigned long auo_quirks(const struct device_node *np)
{
	const struct of_device_id *id = np ? of_match_node(auo_quirk_table, np) : NULL;

	return id ? (unsigned long)id->data : 0;
}

/**
 * auo_pwm_quirks() - look up the PWM controller that a node uses
 * @consumer: the node with the "pwms" property, or NULL
 *
 * Return: a mask of &enum auo_quirk.
 */
unsigned long auo_pwm_quirks(const struct device_node *consumer)
{
	struct device_node *chip = of_parse_phandle(consumer, "pwms", 0);
	unsigned long quirks = auo_quirks(chip);

	of_node_put(chip);

	return quirks;
}
