// SPDX-License-Identifier: GPL-2.0
/* The interfaces of the driver core, GPIOs and timers that differ between kernels. */

#include "compat.h"

/* Newer kernels keep the two callbacks in unions, whose members C can name as before. */
void lcd_attribute_init(struct device_attribute *attribute,
			ssize_t (*show)(struct device *, struct device_attribute *, char *),
			ssize_t (*store)(struct device *, struct device_attribute *, const char *,
					 size_t))
{
	sysfs_attr_init(&attribute->attr);
	attribute->show = show;
	attribute->store = store;
}

struct workqueue_struct *lcd_default_workqueue(void)
{
#ifdef LCD_HAS_DEFAULT_WORKQUEUE
	return system_dfl_wq;
#else
	return system_unbound_wq;
#endif
}

/* Returns a new reference, or NULL. */
struct device *lcd_device_of_fwnode(struct fwnode_handle *fwnode)
{
#ifdef LCD_HAS_DEVICE_OF_FWNODE
	return get_dev_from_fwnode(fwnode);
#else
	return get_device(READ_ONCE(fwnode->dev));
#endif
}

/* Older kernels cannot tell that a line on an expander was not reached. */
int lcd_gpio_set(struct gpio_desc *line, int value)
{
#ifdef LCD_HAS_GPIO_SET_STATUS
	return gpiod_set_value_cansleep(line, value);
#else
	gpiod_set_value_cansleep(line, value);
	return 0;
#endif
}

/* The timer takes absolute times on the monotonic clock. */
void lcd_hrtimer_setup(struct hrtimer *timer, enum hrtimer_restart (*function)(struct hrtimer *))
{
#ifdef LCD_HAS_HRTIMER_SETUP
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#else
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	timer->function = function;
#endif
}

/* Older kernels keep `remove` in a union. */
int lcd_platform_driver_register(struct platform_driver *driver, struct module *module,
				 void (*remove)(struct platform_device *))
{
	driver->remove = remove;
#ifdef LCD_HAS_PLATFORM_MODULE_NAME
	return __platform_driver_register(driver, module, driver->driver.name);
#else
	return __platform_driver_register(driver, module);
#endif
}
