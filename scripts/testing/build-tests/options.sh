# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # select_kernel sets the kernel's variables.
#
# Debian's headers, with the optional features switched off and their exports taken away. No such
# kernel is booted here.

builds_without_optional_features() {
	local options='REGULATOR|I2C|IIO|THERMAL|THERMAL_OF|BACKLIGHT_(CLASS_DEVICE|GPIO)|DEBUG_FS|DRM_FBDEV_EMULATION'
	local exports='regulator|i2c_|iio_|thermal_|backlight|debugfs_|drm_fb_helper|drm_fbdev' bare=$work/usr/src/bare
	select_kernel lts
	mkdir -p "${bare%/*}"
	ln -s "$kernel_dir/root/usr/lib" "$work/usr/"
	cp -a "$kernel_dir/build/." "$bare"
	sed -Ei "/CONFIG_($options)(_MODULE)?[ =]/d" "$bare"/include/{config/auto.conf,generated/autoconf.h}
	sed -Ei "/$exports/d" "$bare/Module.symvers"
	KDIR=$bare "$SRC/scripts/user/build-for-kernel" "$work/bare"
	contains "$(strings "$work/bare/lcd_helper.ko")" "this kernel lacks" \
		CONFIG_{REGULATOR,IIO,THERMAL_OF,BACKLIGHT_CLASS_DEVICE}
}

test_options() {
	check "the modules build without any optional feature" builds_without_optional_features
}
