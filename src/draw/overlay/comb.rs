//! The scale of a curvature comb.

use glam::DVec3;

use crate::draw::chart::range_of;
use crate::draw::scene_options::SceneOptions;
use crate::geometry::Bezier;

/// A lone segment's longest tooth, as a share of its size.
const LONE_TOOTH: f64 = 0.14;
/// Teeth are not scaled up for less curvature than this over their length, which is only rounding.
const LEAST_BEND: f64 = 1e-4;
/// A drawing's usual curvature is that which this share of its curves, by size, exceeds.
const SHARPER_SHARE: f64 = 0.35;
/// A drawing's [`Comb::knee`] and [`Comb::longest`], as multiples of its usual tooth.
const KNEE: f64 = 0.8;
const LONGEST_TOOTH: f64 = 4.0;
/// Teeth tangle if they pass this share of the usual radius.
const MOST_OF_RADIUS: f64 = 0.4;

/// How a curvature comb is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Comb {
    /// A tooth's length for each unit of curvature.
    pub gain: f64,
    /// No tooth is longer than this.
    pub longest: f64,
    pub teeth: usize,
    /// Beyond this length, teeth grow only with the logarithm of curvature.
    pub knee: f64,
}

impl Comb {
    /// A comb for one segment alone, whose longest teeth are in proportion to its size.
    pub fn for_segment(curve: &Bezier, options: &SceneOptions) -> Self {
        let length = LONE_TOOTH * curve.aabb().diagonal() * options.comb_scale;
        let samples = (0..=32).map(|i| curve.curvature(f64::from(i) / 32.0));
        let (highest, teeth) =
            (range_of(samples).1.max(LEAST_BEND / length), options.comb_teeth as usize);
        Self { gain: length / highest, longest: 1.5 * length, teeth, knee: f64::INFINITY }
    }

    /// A comb for a whole drawing, whose teeth are about `length` long where curvature is usual for
    /// it. A tight spot neither flattens the rest nor loses its own turns.
    pub fn for_drawing<'a>(curves: impl Iterator<Item = &'a Bezier>, length: f64) -> Self {
        let mut samples: Vec<(f64, f64)> = curves
            .filter(|curve| curve.degree() > 1)
            .flat_map(|curve| {
                [0.15, 0.5, 0.85].map(|t| (curve.curvature(t), curve.aabb().diagonal()))
            })
            .collect();
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut rest = SHARPER_SHARE * samples.iter().map(|sample| sample.1).sum::<f64>();
        let usual = samples.iter().rfind(|sample| {
            rest -= sample.1;
            rest <= 0.0
        });
        Self {
            gain: length / usual.map_or(0.0, |sample| sample.0).max(LEAST_BEND / length),
            longest: LONGEST_TOOTH * length,
            teeth: 1,
            knee: KNEE * length,
        }
    }

    /// `length`, or less if a drawing's usual teeth would tangle at that.
    pub fn untangled<'a>(curves: impl Iterator<Item = &'a Bezier>, length: f64) -> f64 {
        let radius = Self::for_drawing(curves, length).gain / length;
        length.min(MOST_OF_RADIUS * radius)
    }

    /// The tooth for a curvature vector.
    pub(super) fn tooth(&self, bend: DVec3) -> DVec3 {
        let length = bend.length() * self.gain;
        let eased =
            if self.knee.is_finite() { self.knee * (length / self.knee).asinh() } else { length };
        -bend.normalize_or_zero() * eased.min(self.longest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn teeth_are_shortened_only_beside_a_small_radius() {
        let quarter = [[2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [0.0, 2.0, 0.0]];
        let arc = Bezier::rational(quarter, [1.0, 0.5f64.sqrt(), 1.0]).unwrap();
        let untangled = |length: f64| Comb::untangled([&arc].into_iter(), length);
        assert_eq!(untangled(0.1), 0.1);
        assert!((untangled(5.0) - 0.8).abs() < 1e-12);
    }
}
