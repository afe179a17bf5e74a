//! The targets, and the table of figures beside them that ends a run.

use crate::table::Table;

/// A frame at 60 Hz, in ms.
const FRAME: f64 = 1000.0 / 60.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Build,
    BuildOnTwoThreads,
    AStar,
    Unreachable,
    ShortestBesidePolyanya,
    ShortestBesideDetour,
    Crowd,
    LargeCrowd,
    Obstacle,
    Memory,
}

#[derive(Clone, Copy)]
enum Bound {
    /// The peer's time over ours, at least.
    AsFast(f64),
    /// Our time or memory over the peer's, at most.
    AsMuch(f64),
    /// At most.
    Milliseconds(f64),
}

const TARGETS: [(Target, &str, &str, Bound); 10] = [
    (Target::Build, "voxel build", "Recast", Bound::AsFast(2.0)),
    (Target::BuildOnTwoThreads, "voxel build, 2 threads", "Recast on 1", Bound::AsFast(3.5)),
    (Target::AStar, "A*", "Detour", Bound::AsFast(2.0)),
    (Target::Unreachable, "unreachable goal", "Detour", Bound::AsFast(20.0)),
    (Target::ShortestBesidePolyanya, "shortest path", "polyanya", Bound::AsFast(4.0)),
    (Target::ShortestBesideDetour, "shortest path's time", "Detour's A*", Bound::AsMuch(4.0)),
    (Target::Crowd, "tick of 1,000 agents", "DetourCrowd", Bound::AsFast(4.0)),
    (Target::LargeCrowd, "tick of 10,000, 2 threads", "", Bound::Milliseconds(FRAME)),
    (Target::Obstacle, "tile rebuilt", "DetourTileCache", Bound::AsFast(2.0)),
    (Target::Memory, "a build's peak memory", "Recast", Bound::AsMuch(1.5)),
];

impl Bound {
    /// One or more if the value meets the bound, and greater for a better value.
    fn margin(self, value: f64) -> f64 {
        match self {
            Self::AsFast(least) => value / least,
            Self::AsMuch(most) | Self::Milliseconds(most) => most / value,
        }
    }

    fn describe(self) -> String {
        match self {
            Self::AsFast(least) => format!("{least}× as fast"),
            Self::AsMuch(most) => format!("at most {most}×"),
            Self::Milliseconds(most) => format!("at most {most:.1} ms"),
        }
    }

    fn show(self, value: f64) -> String {
        match self {
            Self::AsFast(_) | Self::AsMuch(_) => format!("{value:.2}×"),
            Self::Milliseconds(_) => format!("{value:.1} ms"),
        }
    }
}

struct Figure {
    target: Target,
    /// What it was measured on.
    subject: String,
    /// Or why there is none that counts, which misses the target.
    value: Result<f64, String>,
}

#[derive(Default)]
pub struct Summary(Vec<Figure>);

impl Summary {
    pub fn record(&mut self, target: Target, subject: &str, value: f64) {
        self.0.push(Figure { target, subject: subject.into(), value: Ok(value) });
    }

    pub fn record_fault(&mut self, target: Target, subject: &str, fault: &str) {
        self.0.push(Figure { target, subject: subject.into(), value: Err(fault.into()) });
    }

    /// Prints nothing if no comparison with a target has run.
    pub fn print(&self) {
        if self.0.is_empty() {
            return;
        }
        let mut table = Table::of("work", "Targets");
        for (target, work, peer, bound) in TARGETS {
            let cells = [("peer", peer.into()), ("target", bound.describe())];
            let headings = ["reached, at worst", "at best", "levels that meet it", "result"];
            let judged = headings.into_iter().zip(self.judge(target, bound));
            table.add(work, cells.into_iter().chain(judged));
        }
        table.print();
    }

    /// The worst figure, the best and the count if there are several, and the verdict.
    fn judge(&self, target: Target, bound: Bound) -> [String; 4] {
        let margin = |figure: &Figure| figure.value.as_ref().map_or(0.0, |&v| bound.margin(v));
        let show = |Figure { subject, value, .. }: &Figure| match value {
            Ok(value) => format!("{} ({subject})", bound.show(*value)),
            Err(fault) => format!("{fault} ({subject})"),
        };
        let mut figures: Vec<_> = self.0.iter().filter(|figure| figure.target == target).collect();
        figures.sort_by(|a, b| margin(a).total_cmp(&margin(b)));
        let met = figures.iter().filter(|figure| margin(figure) >= 1.0).count();
        let verdict = if met == figures.len() { "met" } else { "missed" }.to_owned();
        match figures[..] {
            [] => ["", "", "", "not run"].map(String::from),
            [only] => [show(only), String::new(), String::new(), verdict],
            [worst, .., best] => {
                [show(worst), show(best), format!("{met} of {}", figures.len()), verdict]
            }
        }
    }
}
