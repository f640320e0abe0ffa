// SPDX-License-Identifier: GPL-2.0
/* Shows the two pictures in turn with SDL 1.2. */

#include <SDL/SDL.h>

#include "pictures.h"

static void require(int success)
{
	if (success)
		return;
	warnx("%s", SDL_GetError());
	SDL_Quit();
	exit(1);
}

int main(void)
{
	SDL_Surface *screen, *picture;

	read_pictures();
	require(SDL_Init(SDL_INIT_VIDEO) == 0);
	screen = SDL_SetVideoMode(WIDTH, HEIGHT, 0, SDL_SWSURFACE);
	require(screen != NULL);
	SDL_ShowCursor(SDL_DISABLE);

	for (int turn = 0; !SDL_QuitRequested(); turn = !turn) {
		picture = SDL_CreateRGBSurfaceFrom(pictures[turn], WIDTH, HEIGHT, 32, PITCH,
						   0xff0000, 0xff00, 0xff, 0);
		require(SDL_BlitSurface(picture, NULL, screen, NULL) == 0);
		require(SDL_Flip(screen) == 0);
		SDL_FreeSurface(picture);
		SDL_Delay(PERIOD_MS);
	}
	SDL_Quit();
}
