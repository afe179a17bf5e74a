//! The trace of a crowd: a row for each agent at every tick.

use std::io::Write;
use std::path::Path;

use navscope::formats::AtomicFile;
use navscope::glam::Vec3;

/// Rows are gathered until there are this many bytes of them.
const BATCH: usize = 1 << 16;

pub struct Trace {
    file: AtomicFile,
    rows: Vec<u8>,
}

impl Trace {
    pub fn create(path: &Path) -> anyhow::Result<Self> {
        Ok(Self { file: AtomicFile::create(path)?, rows: b"tick,agent,x,y,z\n".to_vec() })
    }

    /// Each number has the fewest digits that read back as the same `f32`.
    pub fn record(
        &mut self,
        tick: u64,
        positions: impl Iterator<Item = Vec3>,
    ) -> anyhow::Result<()> {
        for (agent, Vec3 { x, y, z }) in positions.enumerate() {
            writeln!(self.rows, "{tick},{agent},{x},{y},{z}")?;
        }
        if self.rows.len() >= BATCH {
            self.file.append(&self.rows)?;
            self.rows.clear();
        }
        Ok(())
    }

    pub fn finish(mut self) -> anyhow::Result<()> {
        self.file.append(&self.rows)?;
        Ok(self.file.finish()?)
    }
}
