/* SPDX-License-Identifier: GPL-2.0 */
/* The tests' two pictures, in XRGB8888 so that no library needs a decoder. */

#include <err.h>
#include <stdint.h>
#include <stdio.h>

enum { WIDTH = 128, HEIGHT = 64, PITCH = 4 * WIDTH, PERIOD_MS = 2000 };

static uint32_t pictures[2][WIDTH * HEIGHT];

static void read_pictures(void)
{
	FILE *file = fopen("pictures.raw", "rb");

	if (!file || fread(pictures, sizeof(pictures), 1, file) != 1)
		errx(1, "cannot read pictures.raw");
	fclose(file);
}
