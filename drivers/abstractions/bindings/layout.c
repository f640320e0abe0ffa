// SPDX-License-Identifier: GPL-2.0
/*
 * bindgen lays structures out with libclang and a subset of the kernel's flags. This file asks the
 * kernel's own compiler for the same figures. It is only compiled to assembly, from which Kbuild
 * makes Rust assertions.
 */

#include <linux/kbuild.h>

#include "headers.h"

#define SIZE(type) DEFINE(size_of::<type>(), sizeof(struct type))
#define FIELD(type, field) DEFINE(offset_of!(type@field), offsetof(struct type, field))

void layout(void);
void layout(void)
{
	FIELD(backlight_device, ops_lock);
	SIZE(delayed_work);
	SIZE(device);
	SIZE(device_attribute);
	SIZE(device_driver);
	FIELD(device_node, fwnode);
	SIZE(drm_atomic_helper_damage_iter);
	SIZE(drm_connector);
	FIELD(drm_connector, display_info);
	FIELD(drm_connector, helper_private);
	FIELD(drm_connector, state);
	SIZE(drm_connector_funcs);
	SIZE(drm_connector_helper_funcs);
	SIZE(drm_crtc);
	FIELD(drm_crtc, helper_private);
	FIELD(drm_crtc, state);
	SIZE(drm_crtc_funcs);
	SIZE(drm_crtc_helper_funcs);
	SIZE(drm_crtc_state);
	SIZE(drm_device);
	FIELD(drm_device, event_lock);
	FIELD(drm_device, master_mutex);
	FIELD(drm_device, mode_config);
	SIZE(drm_display_info);
	SIZE(drm_display_mode);
	SIZE(drm_driver);
	SIZE(drm_encoder);
	SIZE(drm_encoder_funcs);
	SIZE(drm_framebuffer);
	SIZE(drm_framebuffer_funcs);
	FIELD(drm_gem_object, resv);
	FIELD(drm_gem_object, size);
	SIZE(drm_mode_config);
	FIELD(drm_mode_config, suspend_state);
	SIZE(drm_mode_config_funcs);
	SIZE(drm_mode_config_helper_funcs);
	SIZE(drm_panel);
	SIZE(drm_panel_funcs);
	SIZE(drm_plane);
	FIELD(drm_plane, helper_private);
	FIELD(drm_plane, state);
	SIZE(drm_plane_funcs);
	SIZE(drm_plane_helper_funcs);
	SIZE(drm_plane_state);
	SIZE(drm_shadow_plane_state);
	FIELD(drm_vblank_crtc, framedur_ns);
	SIZE(drm_vblank_crtc_config);
	SIZE(fb_image);
	FIELD(fb_info, cmap);
	FIELD(fb_info, fbops);
	FIELD(fb_info, fix);
	FIELD(fb_info, var);
	SIZE(fb_ops);
	SIZE(file_operations);
	FIELD(gpio_descs, desc);
	SIZE(hrtimer);
	SIZE(i2c_client);
	SIZE(i2c_driver);
	SIZE(mutex);
	SIZE(platform_device);
	SIZE(platform_driver);
	SIZE(spi_device);
	SIZE(spi_device_id);
	SIZE(spi_driver);
	FIELD(spi_driver, driver);
}
