//! Paths that a file holds once and shows several times, and that should go on being alike.

use std::collections::{BTreeMap, HashMap};

use glam::{DAffine3, DMat3, DVec3};
use nalgebra::Matrix3;

use super::drawing::Document;
use super::path::{Path, Tie};
use crate::geometry::curve::plane::common_normal;
use crate::geometry::vector::bits;
use crate::geometry::{Aabb, Bezier};

/// Curves that differ by less than this share of their size are alike.
const ALIKE: f64 = 1e-9;
/// So are those that differ only by the rounding of their coordinates.
const ROUNDING: f64 = 64.0 * f64::EPSILON;
/// Why a path that is [`Copies::is_held`] is left alone.
pub const HELD: &str =
    "its block is clipped, or its copies cannot all change alike; --bare writes them apart";

/// A copy that takes its shape from another.
#[derive(Clone, Copy)]
pub struct Follower {
    /// The index of that other path, which is the largest of the copies.
    pub leader: usize,
    /// From the leader to this copy.
    transform: DAffine3,
    /// The most by which that multiplies a distance.
    pub stretch: f64,
    /// Whether it multiplies all distances alike, so that curvature turns where the leader's does.
    pub is_similar: bool,
}

#[derive(Clone, Copy)]
enum Role {
    /// With the most by which a follower multiplies its movement, and the number of followers.
    Leader(f64, usize),
    Follower(Follower),
    Held,
}

/// What each path is to its copies. By default, there are none.
#[derive(Default)]
pub struct Copies(BTreeMap<usize, Role>);

impl Copies {
    /// Of the paths that are wanted, those follow their largest copy that are still like it and
    /// that `may_follow` accepts.
    pub fn of(
        document: &Document,
        is_wanted: impl Fn(usize) -> bool,
        may_follow: impl Fn(&Follower) -> bool,
    ) -> Self {
        let mut sources: HashMap<_, Vec<usize>> = HashMap::new();
        for (index, path) in document.paths.iter().enumerate() {
            if let Some(own) = path.placement.as_deref().filter(|_| !path.segments.is_empty()) {
                sources.entry((own.source, own.tie)).or_default().push(index);
            }
        }
        let mut roles = BTreeMap::new();
        for ((_, tie), all) in sources {
            let wanted: Vec<usize> = all.iter().copied().filter(|own| is_wanted(*own)).collect();
            let mut followers = followers(document, &wanted);
            followers.retain(|(_, follower)| may_follow(follower));
            if tie == Tie::Fixed || (tie == Tie::Together && followers.len() + 1 < all.len()) {
                roles.extend(wanted.into_iter().map(|index| (index, Role::Held)));
            } else if let Some((_, first)) = followers.first() {
                let stretch = followers.iter().map(|own| own.1.stretch).fold(1.0, f64::max);
                roles.insert(first.leader, Role::Leader(stretch, followers.len()));
                roles.extend(followers.into_iter().map(|own| (own.0, Role::Follower(own.1))));
            }
        }
        Self(roles)
    }

    /// Whether the file could not take a change to this path.
    pub fn is_held(&self, path: usize) -> bool {
        matches!(self.0.get(&path), Some(Role::Held))
    }

    pub fn is_follower(&self, path: usize) -> bool {
        matches!(self.0.get(&path), Some(Role::Follower(_)))
    }

    /// How far a path may move, so that neither it nor a follower moves by more than `within`.
    pub fn allowance(&self, path: usize, within: f64) -> f64 {
        if let Some(Role::Leader(stretch, _)) = self.0.get(&path) {
            within / stretch
        } else {
            within
        }
    }

    /// How many paths change if this one does.
    pub fn count(&self, path: usize) -> usize {
        if let Some(Role::Leader(_, followers)) = self.0.get(&path) { 1 + followers } else { 1 }
    }

    /// Each follower with the index of its path, in order.
    pub fn followers(&self) -> impl Iterator<Item = (usize, Follower)> {
        self.0.iter().filter_map(|(index, role)| match role {
            Role::Follower(follower) => Some((*index, *follower)),
            _ => None,
        })
    }

    /// Changes the followers in `after` as their leaders have changed since `before`.
    pub fn follow(&self, before: &Document, after: &mut Document) {
        for (index, follower) in self.followers() {
            let [old, new] = [before, &*after].map(|document| &document.paths[follower.leader]);
            if old.segments != new.segments
                && let Some(path) = follower.changed(&before.paths[index], old, new)
            {
                after.paths[index] = path;
            }
        }
    }
}

impl Document {
    /// The indices of the paths that their file cannot change one by one.
    pub(crate) fn tied_paths(&self) -> std::collections::BTreeSet<usize> {
        let copies = Copies::of(self, |_| true, |_| false);
        (0..self.paths.len()).filter(|path| copies.is_held(*path)).collect()
    }
}

impl Follower {
    /// The leader's curves, as this copy shows them.
    pub fn shown(&self, curves: &[Bezier]) -> Vec<Bezier> {
        let place = |_, point| self.transform.transform_point3(point);
        curves.iter().flat_map(|curve| curve.map_points(place)).collect()
    }

    /// `own`, after its leader went from `old` to `new`. What stayed there stays bit for bit.
    fn changed(&self, own: &Path, old: &Path, new: &Path) -> Option<Path> {
        let (mut points, mut curves) = (HashMap::new(), HashMap::new());
        let key = |curve: &Bezier| [curve.start(), curve.points()[1], curve.end()].map(bits);
        for (theirs, mine) in old.segments.iter().zip(&own.segments) {
            points.extend(theirs.points().iter().copied().map(bits).zip(mine.points()));
            curves.insert(key(theirs), (theirs, mine));
        }
        let place = |point: DVec3| {
            points.get(&bits(point)).map_or(self.transform.transform_point3(point), |own| **own)
        };
        let segment = |curve: &Bezier| match curves.get(&key(curve)) {
            Some((theirs, mine)) if *theirs == curve => Some((*mine).clone()),
            _ => curve.map_points(|_, point| place(point)).ok(),
        };
        let mut path = own.clone();
        path.segments = new.segments.iter().map(segment).collect::<Option<_>>()?;
        path.forget_spline();
        if let Some(spline) = new.spline() {
            path.adopt_spline(spline.mapped(|_, point, weight| (place(point), weight)).ok()?);
        }
        Some(path)
    }
}

/// Those of the `copies` of one source that are like the largest, but for that one.
fn followers(document: &Document, copies: &[usize]) -> Vec<(usize, Follower)> {
    let paths = &document.paths;
    let placed = |index: usize| paths[index].placement.as_ref().map(|own| own.transform);
    let following = |leader: usize| {
        let (from, model) = (placed(leader).unwrap_or_default().inverse(), &paths[leader]);
        let normal = common_normal(model.segments[0].start(), model.segments.iter());
        move |index: &usize| {
            let transform = placed(*index)? * from;
            let (least, stretch) = stretches(transform.matrix3, normal)?;
            let is_similar = stretch - least <= ALIKE * stretch;
            Some((*index, Follower { leader, transform, stretch, is_similar }))
        }
    };
    let [first, _, ..] = *copies else { return Vec::new() };
    let larger = |a: (usize, Follower), b: (usize, Follower)| {
        if b.1.stretch > a.1.stretch * (1.0 + ALIKE) { b } else { a }
    };
    let largest = copies.iter().filter_map(following(first)).reduce(larger);
    let Some((leader, _)) = largest else { return Vec::new() };
    let others = copies.iter().filter(|index| **index != leader).filter_map(following(leader));
    others.filter(|(index, own)| paths[*index].is_image_of(&paths[leader], own.transform)).collect()
}

/// The least and the most by which a matrix multiplies a distance, across `normal` if there is one.
fn stretches(matrix: DMat3, normal: Option<DVec3>) -> Option<(f64, f64)> {
    /// A matrix of this size takes about ten.
    const MAX_STEPS: usize = 200;
    let within_plane = normal.map_or(matrix, |normal| {
        let (u, v) = normal.any_orthonormal_pair();
        matrix * DMat3::from_cols(u, v, DVec3::ZERO)
    });
    let columns = Some(within_plane).filter(DMat3::is_finite)?.to_cols_array();
    let svd =
        Matrix3::from_column_slice(&columns).try_svd(false, false, f64::EPSILON, MAX_STEPS)?;
    Some((svd.singular_values[if normal.is_some() { 1 } else { 2 }], svd.singular_values[0]))
}

impl Path {
    /// Whether its segments are those of `other` under a transform, but for rounding.
    pub(crate) fn is_image_of(&self, other: &Self, transform: DAffine3) -> bool {
        let Some(aabb) = Aabb::of_curves(&self.segments) else { return false };
        let reach = ALIKE * aabb.diagonal() + ROUNDING * aabb.centre().length();
        let is_near =
            |(a, b): (&DVec3, &DVec3)| a.distance(transform.transform_point3(*b)) <= reach;
        let is_same = |(a, b): (&Bezier, &Bezier)| {
            a.degree() == b.degree()
                && a.points().iter().zip(b.points()).all(is_near)
                && a.weights().iter().zip(b.weights()).all(|(a, b)| (a - b).abs() <= ALIKE * b)
        };
        (self.closed, self.segments.len()) == (other.closed, other.segments.len())
            && self.segments.iter().zip(&other.segments).all(is_same)
    }
}
