//! The program's allocator.

use std::alloc::{GlobalAlloc, Layout};

use mimalloc::MiMalloc;

use crate::process::memory;

/// mimalloc, except that a worker which gets no more memory exits with a code that its parent can tell from a crash.
pub struct Allocator;

#[inline]
pub(super) fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        memory::refused();
    }
    block
}

/// mimalloc keeps a freed block for a while. A long list that doubles would so hold twice its size.
#[inline]
fn give_back_after(freed: Layout) {
    const LARGE_BYTES: usize = 8 << 20;
    if freed.size() >= LARGE_BYTES {
        // SAFETY: this only returns free memory to the system.
        unsafe { libmimalloc_sys::mi_collect(true) }
    }
}

// SAFETY: each call goes to mimalloc with the caller's own guarantees, and its answer is passed on unchanged.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        let moved = granted(unsafe { MiMalloc.realloc(block, layout, size) });
        give_back_after(layout);
        moved
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { MiMalloc.dealloc(block, layout) };
        give_back_after(layout);
    }
}
