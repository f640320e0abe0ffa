/* SPDX-License-Identifier: GPL-2.0 */
/* What bindgen reads for the carried `kernel` crate and for ours. */

#include <linux/blk_types.h>
#include <linux/debugfs.h>
#include <linux/miscdevice.h>
#include <linux/uio.h>

#include "../../bindings/headers.h"

#define __rust_helper
#include "helpers.h"

/* Macros that bindgen cannot evaluate. */
#define CONSTANT(type, name) const type RUST_CONST_HELPER_##name = name

CONSTANT(size_t, ARCH_KMALLOC_MINALIGN);
CONSTANT(size_t, PAGE_SIZE);
CONSTANT(gfp_t, GFP_ATOMIC);
CONSTANT(gfp_t, GFP_KERNEL);
CONSTANT(gfp_t, GFP_KERNEL_ACCOUNT);
CONSTANT(gfp_t, GFP_NOWAIT);
CONSTANT(gfp_t, __GFP_NOWARN);
CONSTANT(gfp_t, __GFP_ZERO);
const gfp_t RUST_CONST_HELPER___GFP_HIGHMEM = ___GFP_HIGHMEM;

/* Error numbers that older kernels lack. The drivers return none of them. */
#ifndef EFSBADCRC
#define EFSBADCRC EBADMSG
#endif
#ifndef EFSCORRUPTED
#define EFSCORRUPTED EUCLEAN
#endif
#ifndef EFTYPE
#define EFTYPE 134
#endif

/*
 * The carried files mention these, but the drivers never reach them, and not every kernel has them.
 * They have no definitions, so code that does reach one fails to build.
 */
void rust_helper___spin_lock_init(spinlock_t *, const char *, struct lock_class_key *);
void rust_helper_spin_assert_is_held(spinlock_t *);
void rust_helper_spin_lock(spinlock_t *);
void rust_helper_spin_lock_irq_disable(spinlock_t *);
int rust_helper_spin_trylock(spinlock_t *);
int rust_helper_spin_trylock_irq_disable(spinlock_t *);
void rust_helper_spin_unlock(spinlock_t *);
void rust_helper_spin_unlock_irq_enable(spinlock_t *);
void rust_helper_local_interrupt_disable(void);
void rust_helper_local_interrupt_enable(void);

void *rust_helper_kvrealloc_node_align(const void *, size_t, unsigned long, gfp_t, int);
void *rust_helper_vrealloc_node_align(const void *, size_t, unsigned long, gfp_t, int);
bool rust_helper_is_vmalloc_addr(const void *);
struct page *rust_helper_alloc_pages(gfp_t, unsigned int);
void *rust_helper_kmap_local_page(struct page *);
void rust_helper_kunmap_local(const void *);
int rust_helper_page_to_nid(const struct page *);

blk_status_t rust_helper_errno_to_blk_status(int);
const char *rust_helper_fwnode_get_name_prefix(const struct fwnode_handle *);
bool rust_helper_fwnode_property_read_bool(const struct fwnode_handle *, const char *);
