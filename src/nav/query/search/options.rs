//! How a path is searched for.

/// Which search to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The exact shortest path in plan. Where costs differ it gives way to [`Self::AStar`].
    #[default]
    Shortest,
    /// A* over a point on each portal, then straightening. It respects costs, but its points are
    /// only a skeleton of the ground, so it can take the longer way round.
    AStar,
}

/// Where on a portal A* puts its node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodePlacement {
    /// In the middle.
    Midpoint,
    /// At the point nearest to the node before.
    Nearest,
    /// On the way from the node before to the goal, but a tenth of the portal from its ends.
    #[default]
    Visibility,
}

/// Settings of a search. Start from the default and change fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchOptions {
    /// The search that is wanted.
    pub algorithm: Algorithm,
    /// Used whenever A* runs.
    pub placement: NodePlacement,
    /// The most nodes to expand before giving the best path so far. By default there is no limit.
    pub node_budget: Option<usize>,
    /// Heads straight for the goal and looks everywhere, as a textbook's search does. By default a
    /// search heads for each portal that every path must cross, and keeps out of dead ends.
    #[doc(hidden)]
    pub ignore_chokes: bool,
}
