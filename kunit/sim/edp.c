// SPDX-License-Identifier: GPL-2.0-only
/* An eDP transmitter: its AUX channel, its HPD input and its AUX bus */

#include <linux/iopoll.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>

#include "part.h"
#include "parts.h"

#define HPD_POLL_US	100
#define WAKE_US		300

static ssize_t sim_aux_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	return sim_sink_transfer(sim_board_of(aux->dev), msg);
}

static int read_hpd(struct sim_board *board)
{
	return sim_read_back(&board->config, SIM_READ_HPD, sim_is_high(board, SIM_HPD), 1);
}

static int sim_aux_wait_hpd(struct drm_dp_aux *aux, unsigned long wait_us)
{
	struct sim_board *board = sim_board_of(aux->dev);
	int high, ret;

	board->hpd_waits++;
	if (sim_call_fails(board))
		return -EIO;

	/* The host must resume before it can see HPD. */
	sim_sleep_us(WAKE_US);
	if (wait_us < WAKE_US)
		return -ETIMEDOUT;

	ret = read_poll_timeout(read_hpd, high, high, HPD_POLL_US, wait_us, false, board);
	if (ret)
		return ret;

	return high < 0 ? high : 0;
}

static int sim_edp_probe(struct platform_device *pdev)
{
	struct drm_dp_aux *aux = devm_kzalloc(&pdev->dev, sizeof(*aux), GFP_KERNEL);

	if (!aux)
		return -ENOMEM;

	aux->name = "sim-aux";
	aux->dev = &pdev->dev;
	aux->transfer = sim_aux_transfer;
	aux->wait_hpd_asserted = sim_aux_wait_hpd;
	drm_dp_aux_init(aux);
	sim_board_of(&pdev->dev)->aux = aux;

	return devm_of_dp_aux_populate_bus(aux, NULL);
}

SIM_PART_DRIVER(edp, NULL);
