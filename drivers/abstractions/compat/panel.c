// SPDX-License-Identifier: GPL-2.0
/* How a panel is allocated and counted differs between kernels. */

#include <linux/kmemleak.h>
#include <linux/of.h>

#include "compat.h"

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
	kmemleak_not_leak(panel);
	return true;
#else
	drm_panel_remove(panel);
	return true;
#endif
}
