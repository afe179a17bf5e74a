//! Why a build gave no mesh.

/// Why a build gave no mesh. Each message names the cause and what to try.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A setting is out of its range.
    #[error("{name} is {value}; it must be {allowed}")]
    BadSetting {
        /// The setting, in words.
        name: &'static str,
        /// What it was set to.
        value: f32,
        /// Its range, in words.
        allowed: &'static str,
    },
    /// [`Progress::cancel`](super::Progress::cancel) was called.
    #[error("the build was cancelled")]
    Cancelled,
}
