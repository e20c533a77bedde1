// SPDX-License-Identifier: GPL-2.0-only
/* A GPIO chip for the board's lines, for the parts that provide GPIOs */

#include <linux/gpio/driver.h>
#include <linux/module.h>

#include "part.h"

static int sim_gpio_request(struct gpio_chip *chip, unsigned int line)
{
	struct sim_board *board = gpiochip_get_data(chip);

	if (sim_call_fails(board))
		return -EIO;

	board->num_requested++;
	return 0;
}

static void sim_gpio_free(struct gpio_chip *chip, unsigned int line)
{
	struct sim_board *board = gpiochip_get_data(chip);

	board->num_requested--;
	if (board->config.freed_gpios_go_low && line != SIM_HPD)
		sim_set(board, line, false);
}

static int sim_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	static const enum sim_readback readbacks[SIM_NUM_LINES] = {
		[SIM_ENABLE] = SIM_READ_ENABLE,
		[SIM_OVERDRIVE] = SIM_READ_OVERDRIVE,
		[SIM_SELFTEST] = SIM_READ_SELFTEST,
		[SIM_HPD] = SIM_READ_HPD,
		[SIM_LED_EN] = SIM_READ_LED_EN,
	};
	struct sim_board *board = gpiochip_get_data(chip);

	if (sim_call_fails(board))
		return -EIO;
	if (board->config.outputs_read_low && line != SIM_HPD)
		return 0;

	return sim_read_back(&board->config, readbacks[line], sim_is_high(board, line), 1);
}

static int sim_gpio_set(struct gpio_chip *chip, unsigned int line, int level)
{
	struct sim_board *board = gpiochip_get_data(chip);

	if (board->set_fails & BIT(line))
		return -EIO;

	sim_set(board, line, level);
	if (board->call_us)
		sim_sleep_us(board->call_us);

	return 0;
}

static int sim_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	return sim_call_fails(gpiochip_get_data(chip)) ? -EIO : 0;
}

static int sim_gpio_output(struct gpio_chip *chip, unsigned int line, int level)
{
	struct sim_board *board = gpiochip_get_data(chip);

	if (board->config.gpio_direction_sticks && test_and_set_bit(line, &board->outputs))
		return 0;

	return sim_drive(board, line, level);
}

static int sim_gpio_direction(struct gpio_chip *chip, unsigned int line)
{
	return line == SIM_HPD ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int sim_gpio_reported_direction(struct gpio_chip *chip, unsigned int line)
{
	struct sim_board *board = gpiochip_get_data(chip);
	int drives = sim_read_back(&board->config, SIM_READ_DIRECTIONS, line != SIM_HPD, true);

	if (drives < 0)
		return drives;

	return drives ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

struct gpio_chip *sim_gpio_chip(struct device *dev, unsigned int pins)
{
	struct gpio_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return NULL;

	chip->label = dev_name(dev);
	chip->parent = dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = pins;
	chip->get_direction = sim_gpio_direction;

	return chip;
}

int sim_gpio_register(struct device *dev)
{
	struct gpio_chip *chip = sim_gpio_chip(dev, SIM_NUM_LINES);

	if (!chip)
		return -ENOMEM;

	chip->can_sleep = true;
	chip->request = sim_gpio_request;
	chip->free = sim_gpio_free;
	chip->get_direction = sim_gpio_reported_direction;
	chip->get = sim_gpio_get;
	chip->set = gpio_setter(sim_gpio_set);
	chip->direction_input = sim_gpio_input;
	chip->direction_output = sim_gpio_output;

	return devm_gpiochip_add_data(dev, chip, sim_board_of(dev));
}
