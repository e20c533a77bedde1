// SPDX-License-Identifier: GPL-2.0-only
/* An I2C adapter, for the parts that provide a bus */

#include <linux/i2c.h>

#include "part.h"

u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

int sim_i2c_register(struct device *dev, const struct i2c_algorithm *algorithm)
{
	struct i2c_adapter *adapter = devm_kzalloc(dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	strscpy(adapter->name, dev_name(dev), sizeof(adapter->name));
	adapter->algo = algorithm;
	adapter->dev.parent = dev;
	adapter->dev.of_node = dev->of_node;
	i2c_set_adapdata(adapter, sim_board_of(dev));

	return devm_i2c_add_adapter(dev, adapter);
}
