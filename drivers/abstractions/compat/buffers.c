// SPDX-License-Identifier: GPL-2.0
/* How buffers are imported and made into frame buffers differs between kernels. */

#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_prime.h>
#include <linux/dma-buf.h>

#include "compat.h"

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
