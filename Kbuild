# SPDX-License-Identifier: GPL-2.0
#
# lcd_helper.ko holds the four shared crates. Each driver is a module of one crate on top of it.
#
# The crates are built on the kernel's own Rust support. With LINUX_RUST set, they carry theirs.

lcd-drivers := st7565 ssd1805 nt7108 st7066u panel_st7272a

obj-m := lcd_helper.o $(addsuffix .o,$(subst _,-,$(lcd-drivers)))
lcd_helper-y := drivers/abstractions/bindings/wrappers.o

lcd-shared := $(foreach crate,portable abstractions board pipeline,$(obj)/drivers/$(crate)/lib.o)
lcd-driver-crates := $(foreach driver,$(lcd-drivers),$(obj)/drivers/$(driver)/lib.o)
lcd-shared-link := $(obj)/drivers/shared.o

# lcd-crate FOLDER, NAME, DEPENDENCIES: a crate, and the shared crates that it may use.
define lcd-crate
targets += drivers/$(1)/lib.o
RUSTFLAGS_drivers/$(1)/lib.o += --crate-name $(2) --emit=metadata=$(obj)/lib$(2).rmeta -L $(obj) \
	$(foreach crate,$(3),--extern lcd_$(crate))
$(obj)/drivers/$(1)/lib.o: private part-of-module := y
$(obj)/drivers/$(1)/lib.o: $(foreach crate,$(3),$(obj)/drivers/$(crate)/lib.o)
endef

$(eval $(call lcd-crate,portable,lcd_portable,))
$(eval $(call lcd-crate,abstractions,lcd_abstractions,))
$(eval $(call lcd-crate,board,lcd_board,portable abstractions))
$(eval $(call lcd-crate,pipeline,lcd_pipeline,portable abstractions board))
$(foreach driver,$(lcd-drivers),$(eval $(call lcd-crate,$(driver),$(driver),portable abstractions board pipeline)))

include $(src)/drivers/abstractions/compat/Kbuild.include
ifdef LINUX_RUST
include $(src)/drivers/abstractions/compat/carried/Kbuild.include
else ifdef CONFIG_THUMB2_KERNEL
$(error Linux builds Rust as ARM code, which a Thumb-2 kernel cannot load. Use `make modules KDIR=`)
endif
include $(src)/drivers/abstractions/bindings/Kbuild.include
include $(src)/drivers/Kbuild.link
