// SPDX-License-Identifier: GPL-2.0
/* Shows the two pictures in turn with LVGL. */

#include <lvgl.h>
#include <unistd.h>

#include "pictures.h"

static void show_next(lv_timer_t *timer)
{
	static int turn;

	lv_canvas_set_buffer(lv_timer_get_user_data(timer), pictures[turn], WIDTH, HEIGHT,
			     LV_COLOR_FORMAT_XRGB8888);
	turn = !turn;
}

int main(void)
{
	read_pictures();
	lv_init();
#ifdef USE_DRM
	lv_linux_drm_set_file(lv_linux_drm_create(), "/dev/lcd-panel/by-driver/st7565-card", -1);
#else
	lv_linux_fbdev_set_file(lv_linux_fbdev_create(), "/dev/lcd-panel/by-driver/st7565-fb");
#endif
	lv_timer_create(show_next, PERIOD_MS, lv_canvas_create(lv_screen_active()));
	for (;;)
		usleep(1000 * lv_timer_handler());
}
