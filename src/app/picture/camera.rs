//! An orbiting camera. Its position is in doubles, so that it moves smoothly far from the origin.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec3, Mat3, Mat4, Vec2, Vec3, Vec4};
use navscope::{Bounds, Ray};

/// The tangent of half the vertical field of view.
const WIDE_LENS: f32 = 0.36;
/// The top view looks through a long lens: a plan, but with just enough of the walls to see them.
const PLAN_LENS: f32 = 0.03;
/// The near plane as a share of the distance to the focus. There is no far plane.
const NEAR_SHARE: f32 = 0.01;
const MIN_SPAN: f32 = 0.05;
const MAX_SPAN: f32 = 1e7;
/// How much larger than a framed box the view is.
const FRAME_MARGIN: f32 = 1.18;
const CENTRING_STEPS: usize = 8;

/// Screen positions are from -1 to 1 along each axis, with y up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    focus: DVec3,
    /// Radians about Y; at 0 the camera looks along -Z.
    yaw: f32,
    /// Radians above the horizon.
    pitch: f32,
    /// Half the height of the view at the focus, in metres.
    span: f32,
    lens: f32,
}

impl Default for Camera {
    fn default() -> Self {
        Self { focus: DVec3::ZERO, yaw: 0.55, pitch: 0.72, span: 10.0, lens: WIDE_LENS }
    }
}

impl Camera {
    pub fn focus(&self) -> DVec3 {
        self.focus
    }

    pub fn span(&self) -> f32 {
        self.span
    }

    pub fn eye(&self) -> DVec3 {
        self.focus + (self.axes().z_axis * self.distance()).as_dvec3()
    }

    /// The tangent of half the vertical field of view.
    pub fn lens(&self) -> f32 {
        self.lens
    }

    pub fn near(&self) -> f32 {
        self.distance() * NEAR_SHARE
    }

    /// The side of a square of the ground grid: the power of ten metres that suits the zoom.
    pub fn grid_spacing(&self) -> f32 {
        10_f32.powf((self.span / 5.0).log10().floor())
    }

    fn distance(&self) -> f32 {
        self.span / self.lens
    }

    /// Right, up and backward, in the world. Unlike a look-at matrix, they hold looking straight down.
    pub fn axes(&self) -> Mat3 {
        Mat3::from_rotation_y(self.yaw) * Mat3::from_rotation_x(-self.pitch)
    }

    pub fn is_top_view(&self) -> bool {
        self.lens == PLAN_LENS
    }

    /// Looking straight down, with X to the right and Z down the screen.
    pub fn top_view(self) -> Self {
        Self { yaw: 0.0, pitch: FRAC_PI_2, lens: PLAN_LENS, ..self }
    }

    /// In perspective, from `yaw` and `pitch` in radians.
    pub fn turned_to(self, yaw: f32, pitch: f32) -> Self {
        Self { yaw, pitch: pitch.clamp(-FRAC_PI_2, FRAC_PI_2), lens: WIDE_LENS, ..self }
    }

    /// From the angle at which a level is first shown.
    pub fn three_quarter_view(self) -> Self {
        Self { focus: self.focus, span: self.span, ..Self::default() }
    }

    pub fn orbited(self, radians: Vec2) -> Self {
        self.turned_to(self.yaw + radians.x, self.pitch + radians.y)
    }

    /// Moved across the view, by multiples of half its height.
    pub fn panned(self, by: Vec2) -> Self {
        self.moved(self.axes() * by.extend(0.0) * self.span)
    }

    /// Moved right, up and backward with the horizon level, by multiples of half the view's height.
    pub fn walked(self, by: Vec3) -> Self {
        self.moved(Mat3::from_rotation_y(self.yaw) * by * self.span.max(2.0))
    }

    fn moved(self, metres: Vec3) -> Self {
        Self { focus: self.focus + metres.as_dvec3(), ..self }
    }

    /// Magnified by `factor`, with `anchor` staying where it is on the screen.
    pub fn zoomed(self, factor: f32, anchor: DVec3) -> Self {
        let span = (self.span / factor).clamp(MIN_SPAN, MAX_SPAN);
        let focus = anchor + (self.focus - anchor) * f64::from(span / self.span);
        Self { focus, span, ..self }
    }

    /// From the same angle, as close as shows all of `points`.
    pub fn framing(self, points: &[Vec3], aspect: f32) -> Self {
        let Some(bounds) = Bounds::of_points(points.iter().copied()) else { return self };
        let view_from_world = self.axes().transpose();
        let corners = points.iter().map(|&point| view_from_world * (point - bounds.centre()));
        // Each side of the view's pyramid is slid inward until it touches a corner.
        let slope = Vec2::new(aspect, 1.0) * self.lens / FRAME_MARGIN;
        let (low, high) = corners.fold((Vec2::MAX, Vec2::MIN), |(low, high), corner| {
            let widening = slope * corner.z;
            (low.min(corner.truncate() - widening), high.max(corner.truncate() + widening))
        });
        let distance = ((high - low) / 2.0 / slope).max_element();
        let centred = Self { focus: bounds.centre().as_dvec3(), ..self };
        let span = (distance * self.lens).clamp(MIN_SPAN, MAX_SPAN);
        let fitted = Self { span, ..centred.moved(self.axes() * ((low + high) / 2.0).extend(0.0)) };
        // Along the axis with room to spare, perspective leaves the points off centre.
        (0..CENTRING_STEPS).fold(fitted, |camera, _| camera.nudged_to_centre(points, aspect))
    }

    fn nudged_to_centre(self, points: &[Vec3], aspect: f32) -> Self {
        let on_screen =
            points.iter().filter_map(|&point| Some(self.project(point, aspect)?.extend(0.0)));
        let middle = Bounds::of_points(on_screen).map_or(Vec3::ZERO, Bounds::centre);
        // Near points move faster than the focus, so a whole step would overshoot.
        self.panned(middle.truncate() * Vec2::new(aspect, 1.0) * 0.4)
    }

    /// The camera a `share` of the way to `goal`.
    pub fn toward(self, goal: Self, share: f32) -> Self {
        let geometric = |from: f32, to: f32| from * (to / from).powf(share);
        Self {
            focus: self.focus.lerp(goal.focus, f64::from(share)),
            yaw: self.yaw + ((goal.yaw - self.yaw + PI).rem_euclid(TAU) - PI) * share,
            pitch: self.pitch + (goal.pitch - self.pitch) * share,
            span: geometric(self.span, goal.span),
            lens: geometric(self.lens, goal.lens),
        }
    }

    /// Projects positions that are measured from `origin`.
    pub fn clip_from_local(&self, origin: Vec3, aspect: f32) -> Mat4 {
        let projection = Mat4::from_cols(
            Vec4::X / (self.lens * aspect),
            Vec4::Y / self.lens,
            Vec4::new(0.0, 0.0, -1.0, -1.0),
            Vec4::Z * -2.0 * self.near(),
        );
        let shift = Mat4::from_translation((origin.as_dvec3() - self.eye()).as_vec3());
        projection * Mat4::from_mat3(self.axes().transpose()) * shift
    }

    /// Where `point` is on the screen; `None` behind the camera.
    pub fn project(&self, point: Vec3, aspect: f32) -> Option<Vec2> {
        let clip = self.clip_from_local(point, aspect).w_axis;
        (clip.w > self.near()).then(|| Vec2::new(clip.x, clip.y) / clip.w)
    }

    /// The point under `screen` that is as deep in the view as the focus.
    pub fn unproject(&self, screen: Vec2, aspect: f32) -> DVec3 {
        self.panned(screen * Vec2::new(aspect, 1.0)).focus
    }

    /// The ray under `screen`, from the near plane, with a direction one metre long.
    pub fn ray(&self, screen: Vec2, aspect: f32) -> Ray {
        let along = self.unproject(screen, aspect) - self.eye();
        let origin = self.eye() + along * f64::from(NEAR_SHARE);
        Ray { origin: origin.as_vec3(), direction: along.normalize().as_vec3() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::picture::box_corners;

    const ASPECT: f32 = 1.6;
    const FAR_AWAY: Vec3 = Vec3::new(30_000.0, 12.0, -30_000.0);

    fn cameras_on(bounds: Bounds) -> [Camera; 3] {
        let camera = Camera::default();
        [camera, camera.top_view(), camera.turned_to(4.0, -0.3)]
            .map(|c| c.framing(&box_corners(bounds), ASPECT))
    }

    #[test]
    fn framing_shows_every_corner_and_fills_the_view() {
        let bounds = Bounds::around(FAR_AWAY, Vec3::new(40.0, 3.0, 9.0));
        for camera in cameras_on(bounds) {
            let on_screen =
                box_corners(bounds).map(|corner| camera.project(corner, ASPECT).unwrap());
            let reach = on_screen.iter().map(|point| point.abs().max_element()).fold(0.0, f32::max);
            assert!((0.8..1.0).contains(&reach), "{reach} for {camera:?}");
        }
    }

    #[test]
    fn zooming_keeps_the_anchor_still_far_from_the_origin() {
        let anchor = FAR_AWAY + Vec3::new(3.0, 0.0, 1.0);
        for camera in cameras_on(Bounds::around(FAR_AWAY, Vec3::splat(5.0))) {
            let before = camera.project(anchor, ASPECT).unwrap();
            let after = camera.zoomed(40.0, anchor.as_dvec3()).project(anchor, ASPECT).unwrap();
            assert!(before.distance(after) < 1e-3, "{before} moved to {after}");
        }
    }

    #[test]
    fn a_ray_passes_through_what_is_drawn_under_it() {
        let screen = Vec2::new(0.7, -0.4);
        for camera in cameras_on(Bounds::around(Vec3::ONE, Vec3::splat(5.0))) {
            let seen = camera.project(camera.ray(screen, ASPECT).at(20.0), ASPECT).unwrap();
            assert!(seen.distance(screen) < 1e-3, "{seen}");
        }
    }
}
