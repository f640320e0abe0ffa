// SPDX-License-Identifier: GPL-2.0
/* Inline functions and macros, as functions that Rust can call. Each only passes its arguments on. */

#include "headers.h"

int lcd_backlight_enable(struct backlight_device *backlight)
{
	return backlight_enable(backlight);
}

int lcd_backlight_disable(struct backlight_device *backlight)
{
	return backlight_disable(backlight);
}

void lcd_cond_resched(void)
{
	cond_resched();
}

void lcd_init_delayed_work(struct delayed_work *work, work_func_t function)
{
	INIT_DELAYED_WORK(work, function);
}

void lcd_module_get(struct module *module)
{
	__module_get(module);
}

void lcd_ndelay(unsigned long nanoseconds)
{
	ndelay(nanoseconds);
}

bool lcd_of_device_is_available(const struct device_node *node)
{
	return of_device_is_available(node);
}

struct device_node *lcd_of_get_parent(const struct device_node *node)
{
	return of_get_parent(node);
}

void lcd_of_node_put(struct device_node *node)
{
	of_node_put(node);
}

struct device_node *lcd_of_parse_phandle(const struct device_node *node, const char *name, int index)
{
	return of_parse_phandle(node, name, index);
}

int lcd_spi_write(struct spi_device *spi, const void *bytes, size_t count)
{
	return spi_write(spi, bytes, count);
}

struct regulator *lcd_devm_regulator_get_optional(struct device *device, const char *name)
{
	return devm_regulator_get_optional(device, name);
}

int lcd_regulator_count_voltages(struct regulator *supply)
{
	return regulator_count_voltages(supply);
}

int lcd_regulator_disable(struct regulator *supply)
{
	return regulator_disable(supply);
}

int lcd_regulator_enable(struct regulator *supply)
{
	return regulator_enable(supply);
}

int lcd_regulator_get_voltage(struct regulator *supply)
{
	return regulator_get_voltage(supply);
}

int lcd_regulator_is_supported_voltage(struct regulator *supply, int min, int max)
{
	return regulator_is_supported_voltage(supply, min, max);
}

int lcd_regulator_list_voltage(struct regulator *supply, unsigned int selector)
{
	return regulator_list_voltage(supply, selector);
}

int lcd_regulator_register_notifier(struct regulator *supply, struct notifier_block *block)
{
	return regulator_register_notifier(supply, block);
}

int lcd_regulator_set_voltage(struct regulator *supply, int min, int max)
{
	return regulator_set_voltage(supply, min, max);
}

int lcd_regulator_unregister_notifier(struct regulator *supply, struct notifier_block *block)
{
	return regulator_unregister_notifier(supply, block);
}

struct backlight_device *lcd_devm_of_find_backlight(struct device *device)
{
	return devm_of_find_backlight(device);
}

void lcd_spin_lock_irq(spinlock_t *lock)
{
	spin_lock_irq(lock);
}

void lcd_spin_unlock_irq(spinlock_t *lock)
{
	spin_unlock_irq(lock);
}

struct drm_crtc_state *lcd_new_crtc_state(lcd_commit *commit, struct drm_crtc *crtc)
{
	return drm_atomic_get_new_crtc_state(commit, crtc);
}

struct drm_crtc_state *lcd_old_crtc_state(lcd_commit *commit, struct drm_crtc *crtc)
{
	return drm_atomic_get_old_crtc_state(commit, crtc);
}

struct drm_plane_state *lcd_new_plane_state(lcd_commit *commit, struct drm_plane *plane)
{
	return drm_atomic_get_new_plane_state(commit, plane);
}

struct drm_plane_state *lcd_old_plane_state(lcd_commit *commit, struct drm_plane *plane)
{
	return drm_atomic_get_old_plane_state(commit, plane);
}
