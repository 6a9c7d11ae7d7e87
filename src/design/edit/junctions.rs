//! Which ends of open paths meet, and which of those run on into one another.

use std::collections::{BTreeMap, HashSet};

use glam::{DQuat, DVec3};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::design::Document;
use crate::geometry::vector::norm;
use crate::geometry::{Aabb, Bezier};

/// Each place is linked with at most this many others, which keeps a crowd from taking long.
const NEIGHBOURS: usize = 8;
/// Turning a point moves it astray by less than this share of its distance from the origin.
const TURNING_ERROR: f64 = 16.0 * f64::EPSILON;
/// Where more ends than this meet, no pair stands out.
const MAX_ENDS: usize = 64;
/// The reach shrinks at most this often to tell the two ends of a short path apart.
const MAX_DEPTH: u32 = 40;
/// Directions that differ by less than these five degrees are not clearly different.
const CLEAR_ANGLE: f64 = 5.0 * std::f64::consts::PI / 180.0;
/// Drawings are full of exact ties, such as 45° against 90°. This many radians keep rounding from
/// deciding them.
const TIE: f64 = 1e-6;
/// A duplicate strays from its original by the reach, kept within these shares of its size.
const DUPLICATE_SHARES: (f64, f64) = (1e-6, 0.02);

/// An end of a path. Path `i` has the ends 2`i`, its start, and 2`i` + 1.
pub type End = usize;

/// For each end, the end that it is joined to.
pub type Partners = Vec<Option<End>>;

struct Matcher<'a> {
    document: &'a Document,
    /// The diagonal of each path's box.
    sizes: Vec<f64>,
    partners: Partners,
    /// Whether each end has met others, and so has been decided on.
    is_settled: Vec<bool>,
}

pub fn position(document: &Document, end: End) -> DVec3 {
    let curve = segment(document, end);
    if end.is_multiple_of(2) { curve.start() } else { curve.end() }
}

fn segment(document: &Document, end: End) -> &Bezier {
    let segments = &document.paths[end / 2].segments;
    &segments[(end % 2) * (segments.len() - 1)]
}

pub fn aabb(segments: &[Bezier]) -> Option<Aabb> {
    segments.iter().map(Bezier::aabb).reduce(Aabb::union)
}

pub fn partners(document: &Document, reach: f64) -> Partners {
    let paths = &document.paths;
    let sizes: Vec<f64> =
        paths.iter().map(|path| aabb(&path.segments).map_or(0.0, Aabb::diagonal)).collect();
    let mut layers: BTreeMap<&str, Vec<End>> = BTreeMap::new();
    for (index, path) in paths.iter().enumerate() {
        if !path.closed && sizes[index] > 0.0 {
            layers.entry(&path.style.layer).or_default().extend([2 * index, 2 * index + 1]);
        }
    }
    let count = 2 * paths.len();
    let mut matcher =
        Matcher { document, sizes, partners: vec![None; count], is_settled: vec![false; count] };
    for ends in layers.into_values() {
        matcher.pair(ends, reach, 0);
    }
    matcher.partners
}

impl Matcher<'_> {
    fn pair(&mut self, ends: Vec<End>, reach: f64, depth: u32) {
        for mut group in self.groups(ends, reach) {
            // Both ends of a short path may be within reach of its neighbours. Nearer ends go first.
            let short: HashSet<usize> = (group.windows(2))
                .filter(|pair| pair[0] / 2 == pair[1] / 2 && self.sizes[pair[0] / 2] <= 2.0 * reach)
                .map(|pair| pair[0] / 2)
                .collect();
            if short.is_empty() {
                self.settle(&group, reach);
                continue;
            }
            if depth < MAX_DEPTH {
                let longest = short.iter().map(|path| self.sizes[*path]).fold(0.0, f64::max);
                self.pair(group.clone(), 0.5 * reach.min(longest), depth + 1);
            }
            // A short path that has met nothing is a speck, which must not keep others apart.
            group.retain(|end| {
                !self.is_settled[*end] && (self.is_settled[end ^ 1] || !short.contains(&(end / 2)))
            });
            for rest in self.groups(group, reach) {
                self.settle(&rest, reach);
            }
        }
    }

    /// The sets of two or more ends that are linked by steps within `reach`, each in order.
    fn groups(&self, ends: Vec<End>, reach: f64) -> Vec<Vec<End>> {
        let mut places: BTreeMap<[u64; 3], Vec<End>> = BTreeMap::new();
        for end in ends {
            let key = (position(self.document, end) + 0.0).to_array().map(f64::to_bits);
            places.entry(key).or_default().push(end);
        }
        // The tree is split along each axis in turn, which is slow if the points are flat along one.
        let askew = DQuat::from_scaled_axis(DVec3::new(0.5, 0.7, 0.3));
        let turned = |key: &[u64; 3]| (askew * DVec3::from(key.map(f64::from_bits))).to_array();
        let points: Vec<[f64; 3]> = places.keys().map(turned).collect();
        let entries = points.iter().zip(0..).map(|(point, i)| GeomWithData::new(*point, i));
        let index: RTree<GeomWithData<_, usize>> = RTree::bulk_load(entries.collect());
        let mut leaders: Vec<usize> = (0..points.len()).collect();
        for (own, point) in points.iter().enumerate() {
            let reach = reach + TURNING_ERROR * (reach + norm((*point).into()));
            for other in index.locate_within_distance(*point, reach * reach).take(NEIGHBOURS) {
                let [a, b] = [own, other.data].map(|place| leader(&mut leaders, place));
                leaders[a.max(b)] = a.min(b);
            }
        }
        let mut groups = vec![Vec::new(); points.len()];
        for (place, ends) in places.into_values().enumerate() {
            groups[leader(&mut leaders, place)].extend(ends);
        }
        groups.retain(|group| group.len() > 1);
        for group in &mut groups {
            group.sort_unstable();
        }
        groups
    }

    /// Joins the one pair of these ends that is clearly the smoothest, if there is one.
    fn settle(&mut self, group: &[End], reach: f64) {
        for end in group {
            self.is_settled[*end] = true;
        }
        if group.len() > MAX_ENDS {
            return;
        }
        let tips = self.without_duplicates(group, reach);
        let mut turns = Vec::new();
        for (i, a) in tips.iter().enumerate() {
            let near = tips[..i].iter().filter(|b| norm(a.position - b.position) <= reach);
            turns.extend(near.map(|b| (a.tangent.angle_between(-b.tangent), a.end, b.end)));
        }
        turns.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some(&(best, a, b)) = turns.first()
            && turns.get(1).is_none_or(|next| next.0 >= (2.0 * best).max(best + CLEAR_ANGLE) - TIE)
        {
            (self.partners[a], self.partners[b]) = (Some(b), Some(a));
        }
    }

    /// Of paths that leave along the same curve, only the largest counts, or else the earliest.
    fn without_duplicates(&self, group: &[End], reach: f64) -> Vec<Tip> {
        let mut tips: Vec<Tip> = Vec::new();
        for tip in group.iter().filter_map(|end| Tip::of(self.document, *end)) {
            let size = |tip: &Tip| self.sizes[tip.end / 2];
            match tips.iter_mut().find(|other| other.overlaps(&tip, reach)) {
                Some(other) if size(&tip) > (1.0 + DUPLICATE_SHARES.1) * size(other) => {
                    *other = tip;
                }
                Some(_) => {}
                None => tips.push(tip),
            }
        }
        tips
    }
}

/// The place that stands for all that are linked with this one.
fn leader(leaders: &mut [usize], mut place: usize) -> usize {
    while leaders[place] != place {
        leaders[place] = leaders[leaders[place]];
        place = leaders[place];
    }
    place
}

/// An end, with the first segment that leaves it.
struct Tip {
    end: End,
    position: DVec3,
    tangent: DVec3,
    curve: Bezier,
}

impl Tip {
    fn of(document: &Document, end: End) -> Option<Self> {
        let segments = &document.paths[end / 2].segments;
        let has_length = |curve: &&Bezier| curve.start_tangent().is_some();
        let curve = if end.is_multiple_of(2) {
            segments.iter().find(has_length)?.clone()
        } else {
            segments.iter().rfind(has_length)?.reversed()
        };
        Some(Self {
            end,
            position: position(document, end),
            tangent: curve.start_tangent()?,
            curve,
        })
    }

    /// Whether the two leave along the same curve. At a cusp they only share a tangent.
    fn overlaps(&self, other: &Self, reach: f64) -> bool {
        let lies_on = |short: &Bezier, long: &Bezier| {
            let size = short.aabb().diagonal();
            let reach = reach.clamp(DUPLICATE_SHARES.0 * size, DUPLICATE_SHARES.1 * size);
            long.nearest(short.position(0.5)).1 <= reach + norm(self.position - other.position)
        };
        self.tangent.angle_between(other.tangent) < CLEAR_ANGLE
            && (lies_on(&self.curve, &other.curve) || lies_on(&other.curve, &self.curve))
    }
}
