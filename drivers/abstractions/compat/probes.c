// SPDX-License-Identifier: GPL-2.0
/*
 * Questions for the kernel's headers. Kbuild compiles each block by itself, and for each that
 * compiles it defines LCD_HAS_<name> in probed.h. Stable series gain names over time, so a version
 * number would not tell.
 */

#ifdef PROBE_ATOMIC_COMMIT
#include <drm/drm_atomic.h>
int probe = sizeof(struct drm_atomic_commit);
#endif

#ifdef PROBE_CLIENT_SUSPEND
#include <drm/drm_client_event.h>
void (*probe)(struct drm_device *) = drm_client_dev_suspend;
#endif

#ifdef PROBE_CLIENT_SUSPEND_WITH_LOCK
#include <drm/drm_client_event.h>
void (*probe)(struct drm_device *, bool) = drm_client_dev_suspend;
#endif

#ifdef PROBE_DEFAULT_WORKQUEUE
#include <linux/workqueue.h>
void *probe = &system_dfl_wq;
#endif

#ifdef PROBE_DEVICE_OF_FWNODE
#include <linux/device.h>
void *probe = get_dev_from_fwnode;
#endif

#ifdef PROBE_FB_CREATE_WITH_FORMAT
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
struct drm_framebuffer *(*probe)(struct drm_device *, struct drm_file *, const struct drm_format_info *,
				 const struct drm_mode_fb_cmd2 *) = drm_gem_fb_create;
#endif

#ifdef PROBE_FBDEV_SHMEM_SETUP
#include <drm/drm_fbdev_shmem.h>
void *probe = drm_fbdev_shmem_setup;
#endif

#ifdef PROBE_FORCED_FBDEV_RESTORE
#include <drm/drm_fb_helper.h>
int (*probe)(struct drm_fb_helper *, bool) = drm_fb_helper_restore_fbdev_mode_unlocked;
#endif

#ifdef PROBE_GPIO_SET_STATUS
#include <linux/gpio/consumer.h>
int (*probe)(struct gpio_desc *, int) = gpiod_set_value_cansleep;
#endif

#ifdef PROBE_HRTIMER_SETUP
#include <linux/hrtimer.h>
void *probe = hrtimer_setup;
#endif

#ifdef PROBE_IMPORT_WITHOUT_MAPPING
#include <drm/drm_gem_shmem_helper.h>
void *probe = drm_gem_shmem_prime_import_no_map;
#endif

#ifdef PROBE_PAGE_INDEX
#include <linux/mm_types.h>
int probe = offsetof(struct page, index);
#endif

#ifdef PROBE_PANEL_ALLOCATION
#include <drm/drm_panel.h>
void *probe = __devm_drm_panel_alloc;
#endif

#ifdef PROBE_PLATFORM_MODULE_NAME
#include <linux/platform_device.h>
int (*probe)(struct platform_driver *, struct module *, const char *) = __platform_driver_register;
#endif

/*
 * Compiled whole, this file fails if the compiler or its flags are at fault, which must not be taken
 * for an old kernel. It also shows how modpost expects a table of devices to be named.
 */
#ifdef WHOLE_FILE
#include <linux/module.h>
static const int lcdtable[1];
MODULE_DEVICE_TABLE(lcdbus, lcdtable);
#endif
