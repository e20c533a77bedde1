/* SPDX-License-Identifier: GPL-2.0-only */
/* The board's signal lines, and the panel that they connect to */
#ifndef SIM_WIRES_H
#define SIM_WIRES_H

#include "state.h"

struct drm_dp_aux_msg;

/* wires.c */
void sim_wires_init(struct sim_board *board);
void sim_wires_start(struct sim_board *board);
void sim_restart_record(struct sim_board *board);
void sim_set(struct sim_board *board, int line, bool level);
void sim_set_waveform(struct sim_board *board, u64 duty_ns, u64 period_ns);
void sim_check_pwm_setting(struct sim_board *board);
void sim_update_backlight(struct sim_board *board);
void sim_update_video(struct sim_board *board);
void sim_stop_boot_video(struct sim_board *board);
bool sim_call_fails(struct sim_board *board);
int sim_drive(struct sim_board *board, int line, bool level);
void sim_sleep_us(unsigned long us);

static inline void sim_sleep_ms(unsigned int ms)
{
	sim_sleep_us(ms * USEC_PER_MSEC);
}

/* sink.c */
void sim_set_edid(struct sim_board *board, const u8 *edid, size_t len);
int sim_eeprom_transfer(struct sim_board *board, bool read, u8 *buf, size_t len);
void sim_sink_boot(struct sim_board *board);
void sim_sink_receive(struct sim_board *board, unsigned int lanes, unsigned int pattern,
		      bool video);
ssize_t sim_sink_transfer(struct sim_board *board, struct drm_dp_aux_msg *msg);

#endif
