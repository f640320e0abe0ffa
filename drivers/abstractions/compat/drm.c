// SPDX-License-Identifier: GPL-2.0
/* The DRM interfaces that differ between kernels. */

#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_prime.h>
#include <linux/dma-buf.h>
#include <linux/of.h>

#include "compat.h"

#if __has_include(<drm/drm_client_event.h>)
#include <drm/drm_client_event.h>
#endif
#if __has_include(<drm/clients/drm_client_setup.h>)
#include <drm/clients/drm_client_setup.h>
#elif !defined(LCD_HAS_FBDEV_SHMEM_SETUP)
#include <drm/drm_client_setup.h>
#endif

#ifndef LCD_HAS_IMPORT_WITHOUT_MAPPING
/* The older way of importing maps the buffer for DMA, which warns on a device that cannot do any. */
static struct drm_gem_object *import_without_mapping(struct drm_device *drm, struct dma_buf *buffer)
{
	/* As the driver has no gem_prime_import_sg_table, this takes only the card's own buffers. */
	struct drm_gem_object *object = drm_gem_prime_import(drm, buffer);
	struct dma_buf_attachment *attachment;

	if (!IS_ERR(object))
		return object;
	/* Attaching would map a buffer that can move, such as one in a graphics card's own memory. */
	if (buffer->ops->pin)
		return ERR_PTR(-EINVAL);

	attachment = dma_buf_attach(buffer, drm->dev);
	if (IS_ERR(attachment))
		return ERR_CAST(attachment);

	object = drm_gem_shmem_prime_import_sg_table(drm, attachment, NULL);
	if (IS_ERR(object)) {
		dma_buf_detach(buffer, attachment);
		return object;
	}
	/* Freeing the object undoes both the attachment and this reference. */
	get_dma_buf(buffer);
	object->import_attach = attachment;
	object->resv = buffer->resv;
	return object;
}
#endif

struct drm_framebuffer *lcd_fb_create(struct drm_device *drm, struct drm_file *file,
#ifdef LCD_HAS_FB_CREATE_WITH_FORMAT
				      const struct drm_format_info *format,
#endif
				      const struct drm_mode_fb_cmd2 *request)
{
	const struct lcd_mode_config_funcs *funcs =
		container_of(drm->mode_config.funcs, struct lcd_mode_config_funcs, base);

#ifdef LCD_HAS_FB_CREATE_WITH_FORMAT
	return drm_gem_fb_create_with_funcs(drm, file, format, request, funcs->framebuffer);
#else
	return drm_gem_fb_create_with_funcs(drm, file, request, funcs->framebuffer);
#endif
}

/* Makes a driver keep its buffers in shared memory. */
void lcd_set_buffer_operations(struct drm_driver *driver)
{
	driver->dumb_create = drm_gem_shmem_dumb_create;
#ifdef LCD_HAS_IMPORT_WITHOUT_MAPPING
	driver->gem_prime_import = drm_gem_shmem_prime_import_no_map;
#else
	driver->gem_prime_import = import_without_mapping;
#endif
#if defined(CONFIG_DRM_FBDEV_EMULATION) && !defined(LCD_HAS_FBDEV_SHMEM_SETUP)
	driver->fbdev_probe = drm_fbdev_shmem_driver_fbdev_probe;
#endif
}

#if defined(CONFIG_DRM_FBDEV_EMULATION) && defined(LCD_HAS_PAGE_INDEX)
static void return_pages(struct drm_device *drm, void *data)
{
	struct drm_gem_shmem_object *shmem = data;

	for (size_t page = 0; page < shmem->base.size / PAGE_SIZE; page++)
		shmem->pages[page]->mapping = shmem->base.filp->f_mapping;
	drm_gem_shmem_unpin(shmem);
	drm_gem_object_put(&shmem->base);
}

/*
 * Older fbdev code writes its own file into each page that a program maps, and never puts the old one
 * back. Freeing the buffer would then loop for ever. So the buffer is kept until the device goes, and
 * its pages are put right first. If that cannot be arranged, it is never freed.
 */
static void guard_fbdev_pages(struct drm_device *drm)
{
	struct drm_gem_shmem_object *shmem;

	if (!lcd_fbdev_of(drm))
		return;
	shmem = to_drm_gem_shmem_obj(drm->fb_helper->buffer->gem);
	drm_gem_object_get(&shmem->base);
	if (drm_gem_shmem_pin(shmem) || drmm_add_action(drm, return_pages, shmem))
		dev_warn(drm->dev, "the fbdev buffer will never be freed\n");
}
#else
static void guard_fbdev_pages(struct drm_device *drm)
{
}
#endif

/* Sets the mode too. Otherwise only a console would, and without one no write would be shown. */
void lcd_start_fbdev(struct drm_device *drm, u32 format)
{
#ifdef LCD_HAS_FBDEV_SHMEM_SETUP
	drm_fbdev_shmem_setup(drm, drm_format_info_bpp(drm_format_info(format), 0));
#else
	drm_client_setup(drm, drm_format_info(format));
#endif
	guard_fbdev_pages(drm);
#if defined(CONFIG_DRM_FBDEV_EMULATION) && defined(LCD_HAS_FORCED_FBDEV_RESTORE)
	drm_fb_helper_restore_fbdev_mode_unlocked(drm->fb_helper, false);
#elif defined(CONFIG_DRM_FBDEV_EMULATION)
	drm_fb_helper_restore_fbdev_mode_unlocked(drm->fb_helper);
#endif
}

/* Returns NULL if the kernel has no fbdev emulation, or could not start it. */
struct fb_info *lcd_fbdev_of(struct drm_device *drm)
{
	return drm->fb_helper && drm->fb_helper->buffer ? drm->fb_helper->info : NULL;
}

/* No exported function does just this, but resuming does it on the way. */
void lcd_redraw_console(struct fb_info *info)
{
#ifdef CONFIG_DRM_FBDEV_EMULATION
	fb_set_suspend(info, 1);
	fb_set_suspend(info, 0);
#endif
}

void lcd_suspend_clients(struct drm_device *drm)
{
#if defined(LCD_HAS_CLIENT_SUSPEND)
	drm_client_dev_suspend(drm);
#elif defined(LCD_HAS_CLIENT_SUSPEND_WITH_LOCK)
	drm_client_dev_suspend(drm, false);
#else
	drm_fb_helper_set_suspend_unlocked(drm->fb_helper, true);
#endif
}

void lcd_resume_clients(struct drm_device *drm)
{
#if defined(LCD_HAS_CLIENT_SUSPEND)
	drm_client_dev_resume(drm);
#elif defined(LCD_HAS_CLIENT_SUSPEND_WITH_LOCK)
	drm_client_dev_resume(drm, false);
#else
	drm_fb_helper_set_suspend_unlocked(drm->fb_helper, false);
#endif
}

/*
 * Allocates zeroed memory that starts with a panel. It lasts while the device is bound, and for good
 * if lcd_panel_remove() returns true.
 */
void *lcd_panel_alloc(struct device *device, size_t size, const struct drm_panel_funcs *funcs,
		      int connector_type)
{
#ifdef LCD_HAS_PANEL_ALLOCATION
	return __devm_drm_panel_alloc(device, size, 0, funcs, connector_type);
#else
	/*
	 * Here the display driver's bridge is a managed resource of the panel's device, so unbinding would
	 * free it while it is in use. The panel therefore gets a device of its own that is never bound or
	 * released. DRM finds a panel by its node alone.
	 */
	struct device *owner = kzalloc(sizeof(*owner), GFP_KERNEL);
	struct drm_panel *panel = kzalloc(size, GFP_KERNEL);
	char *name = kstrdup(dev_name(device), GFP_KERNEL);

	if (!owner || !panel || !name) {
		kfree(owner);
		kfree(panel);
		kfree(name);
		return ERR_PTR(-ENOMEM);
	}
	device_initialize(owner);
	owner->init_name = name;
	owner->of_node = of_node_get(device->of_node);
	drm_panel_init(panel, owner, funcs, connector_type);
	return panel;
#endif
}

/* Takes a panel off DRM's list, and returns whether a display driver may still be using it. */
bool lcd_panel_remove(struct drm_panel *panel)
{
#ifdef LCD_HAS_PANEL_ALLOCATION
	static DEFINE_MUTEX(lock);
	static LIST_HEAD(orphans);
	/*
	 * Some kernels have the count, but hand the panel out without raising it. No header shows that,
	 * so this tries it. Whatever disturbs the trial can only make the panel stay.
	 */
	unsigned int before = kref_read(&panel->refcount);
	bool found = of_drm_find_panel(panel->dev->of_node) == panel;

	if (found && kref_read(&panel->refcount) > before)
		drm_panel_put(panel);
	else
		drm_panel_get(panel);
	drm_panel_remove(panel);
	if (kref_read(&panel->refcount) == 1)
		return false;
	/* A bridge that is a resource of the panel's device lets go at unbinding, but is still used. */
	drm_panel_get(panel);
	scoped_guard(mutex, &lock)
		list_add(&panel->list, &orphans);
	return true;
#else
	drm_panel_remove(panel);
	return true;
#endif
}
