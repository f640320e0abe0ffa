/* SPDX-License-Identifier: GPL-2.0 */
/* One spelling of each C interface that differs between kernels. The C files have the reasons. */

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_panel.h>
#include <linux/fb.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/platform_device.h>

#include "probed.h"

#ifdef LCD_HAS_ATOMIC_COMMIT
typedef struct drm_atomic_commit lcd_commit;
#else
typedef struct drm_atomic_state lcd_commit;
#endif

/* A device whose fb_create is lcd_fb_create() keeps its frame buffers' operations beside its own. */
struct lcd_mode_config_funcs {
	struct drm_mode_config_funcs base;
	const struct drm_framebuffer_funcs *framebuffer;
};

struct drm_framebuffer *lcd_fb_create(struct drm_device *drm, struct drm_file *file,
#ifdef LCD_HAS_FB_CREATE_WITH_FORMAT
				      const struct drm_format_info *format,
#endif
				      const struct drm_mode_fb_cmd2 *request);
void lcd_set_buffer_operations(struct drm_driver *driver);
void lcd_start_fbdev(struct drm_device *drm, u32 format);
void lcd_set_fbdev_mode(struct drm_device *drm);
void lcd_damage_fbdev(struct fb_info *info, u32 x, u32 y, u32 width, u32 height);
struct fb_info *lcd_fbdev_of(struct drm_device *drm);
void lcd_redraw_console(struct fb_info *info);
void lcd_suspend_clients(struct drm_device *drm);
void lcd_resume_clients(struct drm_device *drm);

void *lcd_panel_alloc(struct device *device, size_t size, const struct drm_panel_funcs *funcs,
		      int connector_type);
bool lcd_panel_remove(struct drm_panel *panel);

void lcd_attribute_init(struct device_attribute *attribute,
			ssize_t (*show)(struct device *, struct device_attribute *, char *),
			ssize_t (*store)(struct device *, struct device_attribute *, const char *,
					 size_t));
struct workqueue_struct *lcd_default_workqueue(void);
struct device *lcd_device_of_fwnode(struct fwnode_handle *fwnode);
int lcd_gpio_set(struct gpio_desc *line, int value);
void lcd_hrtimer_setup(struct hrtimer *timer, enum hrtimer_restart (*function)(struct hrtimer *));
int lcd_platform_driver_register(struct platform_driver *driver, struct module *module,
				 void (*remove)(struct platform_device *));

int lcd_i2c_register_driver(struct module *module, struct i2c_driver *driver);
void lcd_i2c_del_driver(struct i2c_driver *driver);
int lcd_i2c_send(const struct i2c_client *client, const char *bytes, int count);
