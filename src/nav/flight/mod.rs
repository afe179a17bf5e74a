//! The graph for agents that move freely in three dimensions.
