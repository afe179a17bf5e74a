//! An answer to "why", made ready to be shown.

use glam::Vec3;
use navscope::explain::{Answer, Footing, PairReason, SpotReason, Voxel};
use navscope::{AreaFilter, Bounds, draw};

use crate::app::picture::{Batch, Route, Shared, Sketch, Tag, spot_reason_name};
use crate::app::work::Subject;

/// The least height of a voxel as it is drawn, in metres. A level face has none.
const THINNEST_VOXEL: f32 = 0.04;

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Spot(Vec3),
    Pair([Vec3; 2]),
}

#[derive(Clone, PartialEq)]
pub struct Question {
    pub subject: Shared<Subject>,
    pub filter: AreaFilter,
    pub place: Place,
}

pub struct Finding {
    pub question: Question,
    pub title: &'static str,
    pub is_fault: bool,
    pub message: String,
    pub measured: Option<String>,
    pub limit: Option<String>,
    pub position: Option<Vec3>,
    pub culprits: Vec<usize>,
    pub objects: Vec<String>,
    pub footing: Option<Footing>,
    /// Of two points that the level's shape keeps apart, which a setting may mend.
    pub curable: Option<Answer<PairReason>>,
    pub batch: Shared<Batch>,
}

impl Finding {
    pub fn new(question: Question) -> anyhow::Result<Self> {
        let Question { subject, filter, place } = question.clone();
        let (explainer, mut sketch) = (subject.explainer(), Sketch::default());
        match place {
            Place::Spot(point) => {
                let answer = explainer.spot(point);
                column(&explainer.voxels_at(point), &mut sketch);
                let verdict = (spot_reason_name(answer.reason), answer.reason.unit());
                let is_fault = answer.reason != SpotReason::Walkable;
                Ok(Self { is_fault, ..Self::of(question, &answer, verdict, sketch) })
            }
            Place::Pair(ends) => {
                let answer = explainer.pair(ends[0], ends[1], &filter);
                let is_fault = answer.reason != PairReason::Connected;
                if !is_fault {
                    let route = Route::find(&subject.mesh, &filter, ends)?;
                    route
                        .result
                        .path()
                        .into_iter()
                        .for_each(|path| sketch.shapes(&draw::path(&subject.mesh, path)));
                }
                for leg in answer.way() {
                    sketch.lines.extend(leg.windows(2).map(|ends| ([ends[0], ends[1]], Tag::Shut)));
                }
                sketch.points.extend(answer.position.map(|position| (position, Tag::Fault)));
                let verdict = (pair_reason_name(answer.reason), answer.reason.unit());
                let finding = Self::of(question, &answer, verdict, sketch);
                let is_curable = subject.can_be_rebuilt() && answer.way().next().is_some();
                let curable = is_curable.then_some(answer);
                Ok(Self { is_fault, curable, ..finding })
            }
        }
    }

    fn of<Reason>(
        question: Question,
        answer: &Answer<Reason>,
        (title, unit): (&'static str, &str),
        mut sketch: Sketch,
    ) -> Self {
        if let Some(level) = question.subject.level() {
            for [a, b, c] in answer.culprits.iter().map(|&triangle| level.corners(triangle)) {
                sketch.triangles.push(([a, b, c], Tag::Culprit));
                sketch.lines.extend([[a, b], [b, c], [c, a]].map(|edge| (edge, Tag::Culprit)));
            }
        }
        if let Some(span) = answer.span {
            sketch.lines.push((span, Tag::Measure));
            sketch.points.extend(span.map(|end| (end, Tag::Measure)));
        }
        let quantity = |value: f32| match unit {
            "°" => format!("{value:.1}°"),
            _ => format!("{value:.2} {unit}"),
        };
        Self {
            question,
            title,
            is_fault: true,
            message: answer.message.clone(),
            measured: answer.measured.map(quantity),
            limit: answer.limit.map(quantity),
            position: answer.position,
            culprits: answer.culprits.clone(),
            objects: answer.objects.clone(),
            footing: answer.footing,
            curable: None,
            batch: Shared::new(Batch::new(&sketch)),
        }
    }

    /// The label, on a stalk that keeps it clear of what it is about.
    pub fn label(&self, sketch: &mut Sketch) {
        let foot = match (self.question.place, self.position) {
            (Place::Spot(foot), _) | (_, Some(foot)) => foot,
            (Place::Pair(_), None) => return,
        };
        let text = match &self.measured {
            Some(measured) => format!("{}: {measured}", self.title),
            None => self.title.to_owned(),
        };
        let head = foot + Vec3::Y * self.question.subject.mesh.agent().height * 1.5;
        sketch.lines.push(([foot, head], Tag::Stalk));
        sketch.labels.push((head, text, if self.is_fault { Tag::Measure } else { Tag::Start }));
    }
}

fn column(voxels: &[Voxel], sketch: &mut Sketch) {
    for &Voxel { bounds: Bounds { min, max }, is_floor, .. } in voxels {
        let bounds = Bounds { min, max: max.with_y(max.y.max(min.y + THINNEST_VOXEL)) };
        sketch.wire_box(bounds, if is_floor { Tag::FloorVoxel } else { Tag::OtherVoxel });
    }
}

fn pair_reason_name(reason: PairReason) -> &'static str {
    match reason {
        PairReason::Connected => "Connected",
        PairReason::OffMesh => "Off the mesh",
        PairReason::TooNarrow => "Too narrow",
        PairReason::StepTooHigh => "Step too high",
        PairReason::TooSteep => "Too steep",
        PairReason::LowCeiling => "Low ceiling",
        PairReason::Wall => "Wall",
        PairReason::Gap => "Gap",
        PairReason::Obstacle => "Obstacle",
        PairReason::Filtered => "Filtered out",
        PairReason::OneWay => "One way",
        other => other.name(),
    }
}
