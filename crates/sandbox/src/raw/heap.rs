//! The interpreter's allocator, which counts what a realm uses.

use std::{cell::Cell, ptr, rc::Rc};

use libmimalloc_sys::{mi_free, mi_malloc, mi_realloc, mi_usable_size, mi_zalloc};
use rquickjs::allocator::Allocator;

/// The memory of one realm.
#[derive(Default)]
pub struct Budget {
    pub used: Cell<usize>,
    pub limit: Cell<usize>,
    /// Stays set, since a script can catch the error.
    pub exceeded: Cell<bool>,
}

impl Budget {
    /// Lets `work` allocate what it needs, and then raises the limit by `times` that amount.
    pub fn grow_with<T>(&self, times: usize, work: impl FnOnce() -> T) -> T {
        let (used, limit) = (self.used.get(), self.limit.replace(usize::MAX));
        let result = work();
        self.limit.set(limit.saturating_add(times * self.used.get().saturating_sub(used)));
        result
    }
}

pub struct Heap(pub Rc<Budget>);

impl Heap {
    fn grant(&self, size: usize, released: usize, allocate: impl FnOnce() -> *mut std::ffi::c_void) -> *mut u8 {
        let used = self.0.used.get() - released;
        if used.saturating_add(size) > self.0.limit.get() {
            self.0.exceeded.set(true);
            return ptr::null_mut();
        }
        let block = allocate();
        if !block.is_null() {
            // SAFETY: mimalloc has just returned this block.
            self.0.used.set(used + unsafe { mi_usable_size(block) });
        }
        super::allocator::granted(block.cast())
    }
}

// SAFETY: every block comes from mimalloc, which aligns to at least a word and knows each block's size.
unsafe impl Allocator for Heap {
    fn alloc(&mut self, size: usize) -> *mut u8 {
        // SAFETY: any size may be asked for.
        self.grant(size, 0, || unsafe { mi_malloc(size) })
    }

    fn calloc(&mut self, count: usize, size: usize) -> *mut u8 {
        let size = count.saturating_mul(size);
        // SAFETY: any size may be asked for.
        self.grant(size, 0, || unsafe { mi_zalloc(size) })
    }

    unsafe fn dealloc(&mut self, block: *mut u8) {
        // SAFETY: the caller passes a live block of this allocator.
        unsafe {
            self.0.used.set(self.0.used.get() - mi_usable_size(block.cast()));
            mi_free(block.cast());
        }
    }

    unsafe fn realloc(&mut self, block: *mut u8, size: usize) -> *mut u8 {
        // SAFETY: the caller passes null or a live block of this allocator.
        unsafe { self.grant(size, mi_usable_size(block.cast()), || mi_realloc(block.cast(), size)) }
    }

    unsafe fn usable_size(block: *mut u8) -> usize {
        // SAFETY: the caller passes null or a live block of this allocator.
        unsafe { mi_usable_size(block.cast()) }
    }
}
