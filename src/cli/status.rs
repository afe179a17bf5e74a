//! How a search ended, as every command names it.

use navscope::PathResult;
use serde::{Serialize, Serializer};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Status {
    Complete,
    Partial,
    Unfinished,
    #[default]
    OffMesh,
}

impl Status {
    pub fn of(result: &PathResult) -> Self {
        match result {
            PathResult::Complete(_) => Self::Complete,
            PathResult::Partial(_) => Self::Partial,
            PathResult::Unfinished(_) => Self::Unfinished,
            PathResult::OffMesh { .. } => Self::OffMesh,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::Partial => "partial",
            Self::Unfinished => "unfinished",
            Self::OffMesh => "off_mesh",
        }
    }
}

impl Serialize for Status {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
