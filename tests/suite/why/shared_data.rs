//! The answers on other people's levels.

use navscope::explain::PairReason;
use navscope::formats::ReadOptions;
use navscope::{AreaFilter, PathResult};

use super::explainer;
use super::spots::check_walkable_where_meshed;
use crate::kit::{Cases, PLACES, Site, open_level, settings};
use crate::shared_data::data;

fn sites() -> impl Iterator<Item = Site> {
    ["bridge", "dungeon", "nav_test", "office", "undulating"].into_iter().map(|name| {
        let level = open_level(data(&format!("levels/{name}.obj")), &ReadOptions::default());
        Site::new(&level, PLACES[0], &settings(|_| ()))
    })
}

#[test]
#[ignore = "needs ../shared/data"]
fn spots_are_walkable_exactly_where_there_is_mesh() {
    let mut cases = Cases::default();
    sites().for_each(|site| check_walkable_where_meshed(&site, 1, 3000, &mut cases));
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_island_has_a_measured_reason_to_be_apart_from_the_first() {
    let mut cases = Cases::default();
    for site in sites() {
        let mut ends: Vec<_> = site.mesh.polygons().map(|p| (p.island(), p.corners()[0])).collect();
        ends.sort_by_key(|end| end.0);
        ends.dedup_by_key(|end| end.0);
        let explainer = explainer(&site);
        for &(_, goal) in ends.iter().take(12) {
            let answer = explainer.pair(ends[0].1, goal, &AreaFilter::default());
            let is_complete =
                matches!(site.mesh.find_path(ends[0].1, goal), PathResult::Complete(_));
            let holds = (answer.reason == PairReason::Connected) == is_complete
                && (is_complete || answer.position.is_some() && answer.measured.is_some());
            cases.check(holds, format_args!("{} to {goal}: {}", ends[0].1, answer.message));
        }
    }
}
