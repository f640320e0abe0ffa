// SPDX-License-Identifier: GPL-2.0
/* DRM's fbdev emulation differs between kernels, and a kernel may lack it. */

#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>

#include "compat.h"

#if __has_include(<drm/drm_client_event.h>)
#include <drm/drm_client_event.h>
#endif
#if __has_include(<drm/clients/drm_client_setup.h>)
#include <drm/clients/drm_client_setup.h>
#elif !defined(LCD_HAS_FBDEV_SHMEM_SETUP)
#include <drm/drm_client_setup.h>
#endif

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

void lcd_start_fbdev(struct drm_device *drm, u32 format)
{
#ifdef LCD_HAS_FBDEV_SHMEM_SETUP
	drm_fbdev_shmem_setup(drm, drm_format_info_bpp(drm_format_info(format), 0));
#else
	drm_client_setup(drm, drm_format_info(format));
#endif
	guard_fbdev_pages(drm);
}

void lcd_set_fbdev_mode(struct drm_device *drm)
{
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

void lcd_damage_fbdev(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
#ifdef CONFIG_DRM_FBDEV_EMULATION
	drm_fb_helper_damage_area(info, x, y, width, height);
#endif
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
