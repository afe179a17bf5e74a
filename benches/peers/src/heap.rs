//! Counts the bytes that a thread has on the heap. Resident size is too coarse for small levels.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// The bytes held now and at most, on a thread that counts.
    static BYTES: Cell<Option<(isize, isize)>> = const { Cell::new(None) };
}

/// Notes that this thread has taken some bytes, or given them back.
pub fn count(change: isize) {
    if let Some((held, peak)) = BYTES.get() {
        BYTES.set(Some((held + change, peak.max(held + change))));
    }
}

/// The work's result, and the most bytes that it held at once. It runs on a new thread, alone in
/// its pool, so that scratch memory which a thread keeps is counted too.
pub fn peak_of<T: Send>(
    work: impl FnOnce() -> anyhow::Result<T> + Send,
) -> anyhow::Result<(T, usize)> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| {
        BYTES.set(Some((0, 0)));
        let result = work();
        let (_, peak) = BYTES.take().unwrap_or_default();
        Ok((result?, peak.unsigned_abs()))
    })
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes on to the system's allocator unchanged, and counting allocates nothing.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}
