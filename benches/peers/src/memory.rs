//! The peak memory of a build beside Recast's.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;

use navscope::{BuildSettings, Level};
use recastnavigation_sys::{dtAllocFunc, dtAllocHint, dtAllocSetCustom, dtFreeFunc};

use crate::levels::NamedLevel;
use crate::summary::{Summary, Target};
use crate::table::Table;
use crate::{builds, heap, recast};

/// In cells: RecastDemo's for its tile cache. Smaller tiles need less working memory.
const SMALL_TILE: u32 = 48;
/// Room before each of Recast's blocks for its size, which also keeps `malloc`'s alignment.
const HEADER: usize = 16;

unsafe extern "C" {
    // The bindings lack this twin of `dtAllocSetCustom`. The name is GCC's and Clang's on 64 bits.
    #[link_name = "_Z16rcAllocSetCustomPFPvm11rcAllocHintEPFvS_E"]
    fn rcAllocSetCustom(allocate: dtAllocFunc, free: dtFreeFunc);
}

pub fn compare(levels: &[NamedLevel], summary: &mut Summary) -> anyhow::Result<()> {
    let mut table = Table::new("A build's peak on the heap, KiB, in tiles of the default size");
    for &NamedLevel { ref name, ref level, settings } in levels {
        let mut small = settings;
        small.tile_size = SMALL_TILE;
        eprintln!("weighing {name}");
        let level = builds::unused_copy(level)?;
        let (_, ours) = heap::peak_of(|| Ok(navscope::build(&level, &settings)?))?;
        let theirs = recast_peak(&level, &settings)?;
        let ratio = ours as f64 / theirs as f64;
        let kibibytes = |bytes: usize| bytes.div_ceil(1024).to_string();
        let cells = [
            ("navscope", kibibytes(ours)),
            ("Recast", kibibytes(theirs)),
            ("as much", format!("{ratio:.2}×")),
            (&format!("Recast in tiles of {SMALL_TILE}"), kibibytes(recast_peak(&level, &small)?)),
        ];
        table.add(name, cells);
        summary.record(Target::Memory, name, ratio);
    }
    table.print();
    Ok(())
}

pub fn recast_peak(level: &Level, settings: &BuildSettings) -> anyhow::Result<usize> {
    // SAFETY: comparisons run one at a time, so Recast holds no block now, and the build frees
    // all that it takes before the usual allocator is put back.
    unsafe {
        rcAllocSetCustom(Some(allocate), Some(free));
        dtAllocSetCustom(Some(allocate), Some(free));
        let peak = heap::peak_of(|| recast::build(level, settings).map(drop));
        rcAllocSetCustom(None, None);
        dtAllocSetCustom(None, None);
        Ok(peak?.1)
    }
}

extern "C" fn allocate(size: usize, _: dtAllocHint) -> *mut c_void {
    let Ok(layout) = Layout::from_size_align(size.saturating_add(HEADER), HEADER) else {
        return std::ptr::null_mut();
    };
    // SAFETY: the layout is not empty, and starts with aligned room for its own copy.
    unsafe {
        let block = System.alloc(layout);
        if block.is_null() {
            return block.cast();
        }
        heap::count(size as isize);
        block.cast::<Layout>().write(layout);
        block.add(HEADER).cast()
    }
}

/// # Safety
/// `data` must come from [`allocate`]. Recast and Detour never pass null.
unsafe extern "C" fn free(data: *mut c_void) {
    // SAFETY: `allocate` left the block's layout in its header.
    unsafe {
        let block = data.cast::<u8>().sub(HEADER);
        let layout = block.cast::<Layout>().read();
        heap::count(-((layout.size() - HEADER) as isize));
        System.dealloc(block, layout);
    }
}
