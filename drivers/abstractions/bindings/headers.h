/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The C interfaces that the `kernel` crate's own bindings lack. bindgen reads this file, and keeps
 * what the file `allowlist` names.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>
#include <linux/backlight.h>
#include <linux/console.h>
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/dma-resv.h>
#include <linux/fb.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/iio/consumer.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/spi/spi.h>
#include <linux/thermal.h>

#include "../compat/compat.h"

/* Macros that bindgen cannot evaluate. */
enum {
	LCD_FOP_UNSIGNED_OFFSET = (__force unsigned int)FOP_UNSIGNED_OFFSET,
	LCD_FMODE_READ = (__force unsigned int)FMODE_READ,
	LCD_O_NONBLOCK = O_NONBLOCK,
	LCD_DL_FLAG_AUTOPROBE_CONSUMER = DL_FLAG_AUTOPROBE_CONSUMER,
	LCD_NOTIFY_DONE = NOTIFY_DONE,
	LCD_REGULATOR_EVENT_DISABLE = REGULATOR_EVENT_DISABLE,
	LCD_REGULATOR_EVENT_PRE_DISABLE = REGULATOR_EVENT_PRE_DISABLE,
};

/* Functions that are inline in some configuration, and macros, wrapped in wrappers.c. */
int lcd_backlight_enable(struct backlight_device *backlight);
int lcd_backlight_disable(struct backlight_device *backlight);
void lcd_cond_resched(void);
void lcd_init_delayed_work(struct delayed_work *work, work_func_t function);
void lcd_module_get(struct module *module);
void lcd_ndelay(unsigned long nanoseconds);
bool lcd_of_device_is_available(const struct device_node *node);
struct device_node *lcd_of_get_parent(const struct device_node *node);
void lcd_of_node_put(struct device_node *node);
struct device_node *lcd_of_parse_phandle(const struct device_node *node, const char *name, int index);
int lcd_spi_write(struct spi_device *spi, const void *bytes, size_t count);
struct regulator *lcd_devm_regulator_get_optional(struct device *device, const char *name);
int lcd_regulator_count_voltages(struct regulator *supply);
int lcd_regulator_disable(struct regulator *supply);
int lcd_regulator_enable(struct regulator *supply);
int lcd_regulator_get_voltage(struct regulator *supply);
int lcd_regulator_is_supported_voltage(struct regulator *supply, int min, int max);
int lcd_regulator_list_voltage(struct regulator *supply, unsigned int selector);
int lcd_regulator_register_notifier(struct regulator *supply, struct notifier_block *block);
int lcd_regulator_set_voltage(struct regulator *supply, int min, int max);
int lcd_regulator_unregister_notifier(struct regulator *supply, struct notifier_block *block);
struct backlight_device *lcd_devm_of_find_backlight(struct device *device);
void lcd_spin_lock_irq(spinlock_t *lock);
void lcd_spin_unlock_irq(spinlock_t *lock);
struct drm_crtc_state *lcd_new_crtc_state(lcd_commit *commit, struct drm_crtc *crtc);
struct drm_crtc_state *lcd_old_crtc_state(lcd_commit *commit, struct drm_crtc *crtc);
struct drm_plane_state *lcd_new_plane_state(lcd_commit *commit, struct drm_plane *plane);
struct drm_plane_state *lcd_old_plane_state(lcd_commit *commit, struct drm_plane *plane);
