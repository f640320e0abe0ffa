// SPDX-License-Identifier: GPL-2.0
/* Unlike other optional subsystems, I2C leaves no stand-ins in its header when it is switched off. */

#include "compat.h"

int lcd_i2c_register_driver(struct module *module, struct i2c_driver *driver)
{
#if IS_ENABLED(CONFIG_I2C)
	return i2c_register_driver(module, driver);
#else
	return 0;
#endif
}

void lcd_i2c_del_driver(struct i2c_driver *driver)
{
#if IS_ENABLED(CONFIG_I2C)
	i2c_del_driver(driver);
#endif
}

/* The bytes must come from kmalloc(). */
int lcd_i2c_send(const struct i2c_client *client, const char *bytes, int count)
{
#if IS_ENABLED(CONFIG_I2C)
	return i2c_master_send_dmasafe(client, bytes, count);
#else
	return -ENODEV;
#endif
}
