//! Why no flight graph was made.

/// Why a flight graph could not be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FlightError {
    /// A setting is out of its range.
    #[error("the flight {name} is {value}; it must be {allowed}")]
    BadSetting {
        /// The setting, in words.
        name: &'static str,
        /// What it is.
        value: f32,
        /// Its range, in words.
        allowed: &'static str,
    },
    /// A piece's position or one of its angles is infinite or NaN.
    #[error("the position and the angles of piece {piece} must be finite numbers")]
    BadPlace {
        /// Its index.
        piece: usize,
    },
    /// The graph would have over 2 million nodes.
    #[error(
        "at a spacing of {spacing} m the flight graph needs more than {limit} nodes; \
         raise the flight spacing (twice the spacing takes about a quarter of the nodes), or pass \
         `--scale` if the level is not in metres"
    )]
    TooManyNodes {
        /// The setting.
        spacing: f32,
        /// The most that a graph may have.
        limit: usize,
    },
    /// So far from the origin, `f32` is too coarse for the spacing.
    #[error(
        "the air round piece {piece} reaches {distance} m from the origin, too far for a spacing \
         of {spacing} m; raise the flight spacing, lower the margin, move the piece nearer, or pass \
         `--scale` if it is not in metres"
    )]
    TooFar {
        /// Its index.
        piece: usize,
        /// Its greatest coordinate, with the margin.
        distance: f32,
        /// The setting.
        spacing: f32,
    },
    /// The flier fits nowhere in the space that is covered.
    #[error("there is no room to fly; lower the flight radius or spacing, or raise the margin")]
    NoRoom,
    /// [`Progress::cancel`](crate::Progress::cancel) was called.
    #[error("the build was cancelled")]
    Cancelled,
}
