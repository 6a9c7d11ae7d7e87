//! Blocks of a solid's picture whose pixels need no search.
//!
//! Over most of a close view, the rays of a whole block first cross one smooth sheet of the surface.
//! The host shows that for the block at once, and each pixel then finds its own hit and normal by a step
//! of Newton's method. Blocks that show nothing are dropped, and the other tiles are searched.

mod beam;

mod ray;
mod sight;

use glam::{UVec2, Vec4};
use rayon::prelude::*;

use super::knots::Knots;
use super::net::{CENTRE, GRID, Net};
use super::{Prepared, TILE};
use crate::draw::camera::Lens;
use crate::geometry::Bounds;
use crate::render::batch::{Tile, append_floats};
use crate::shader::{PATCH_STEP, PATCHES};
use beam::{Beam, Sheet, Witness};

use ray::Along;
use sight::{Rays, Sight};

/// The side of the largest block, in tiles.
const LARGEST: u32 = 8;
/// How closely t is sampled where rays start outside, and where they may start inside. One from inside
/// often leaves by a narrow dip.
const KNOT_DENSITY: [usize; 2] = [1, 2];
/// A region that covers fewer tiles is so curved, for its pixels, that few blocks would be patches.
const LEAST_REGION: usize = 500;
/// How far the biquadratic through a block's witnesses may be from them, which tilts the normal.
const MAX_T_ERROR: f64 = 3e-4;

/// A block whose rays all first cross one sheet.
pub struct Patch {
    rectangle: Vec4,
    /// s, and then t, on the block's grid.
    grid: [[f64; GRID]; 2],
    enters: bool,
    rising: bool,
}

/// Takes from `tiles` all that are in a patch, or that show nothing.
pub fn extract(
    prepared: &Prepared,
    lens: &Lens,
    (bounds, accuracy): (Bounds, f64),
    tiles: &mut [Vec<Tile>; 2],
) -> Vec<Patch> {
    let place = |tile: &Tile| UVec2::new(tile.rectangle.x as u32, tile.rectangle.y as u32) / TILE;
    let member = |list: usize| {
        tiles[list].iter().map(move |tile| Member { place: place(tile), list, tile: *tile })
    };
    let mut members: Vec<Member> = member(0).chain(member(1)).collect();
    if members.len() < LEAST_REGION {
        return Vec::new();
    }
    // In this order, the tiles of any block are together.
    members.sort_by_cached_key(|Member { place, .. }| {
        (0..16)
            .map(|bit| (place.x >> bit & 1 | (place.y >> bit & 1) << 1) << (2 * bit))
            .sum::<u32>()
    });
    let search = Search {
        sight: Sight::new(prepared, lens, bounds),
        knots: KNOT_DENSITY.map(|density| Knots::new(prepared.curves.coefficients() - 1, density)),
        count: (lens.size / f64::from(TILE)).ceil().as_uvec2(),
        accuracy,
    };
    let found: Vec<Found> = members
        .par_chunk_by(|a, b| a.place / LARGEST == b.place / LARGEST)
        .map(|block| {
            let mut found = Found::default();
            search.divide(block, LARGEST, &mut Vec::new(), &mut found);
            found
        })
        .collect();
    *tiles =
        [0, 1].map(|list| found.iter().flat_map(|found| &found.tiles[list]).copied().collect());
    found.into_iter().flat_map(|found| found.patches).collect()
}

/// The patches' tiles, with the end of their `Table`, as many at a time as that holds.
pub fn tables(patches: &[Patch]) -> impl Iterator<Item = (Vec<Tile>, Vec<Vec4>)> {
    patches.chunks(PATCHES).map(|patches| {
        let (mut tiles, mut table) = (Vec::new(), Vec::new());
        for (patch, index) in patches.iter().zip(0u16..) {
            tiles.push(Tile { rectangle: patch.rectangle, payload: Vec4::X * f32::from(index) });
            let flags = [patch.enters, patch.rising].map(f64::from);
            append_floats(&mut table, patch.grid.into_iter().flatten().chain(flags));
        }
        (tiles, table)
    })
}

/// A tile, its place among the picture's tiles, and the list that it came from.
struct Member {
    place: UVec2,
    list: usize,
    tile: Tile,
}

#[derive(Default)]
struct Found {
    patches: Vec<Patch>,
    tiles: [Vec<Tile>; 2],
}

/// What all the rays of a block do first.
enum Shown {
    Nothing,
    /// They start outside, and no more is known.
    Unknown,
    Crossing {
        sheet: Box<Sheet>,
        enters: bool,
        sense: f64,
    },
}

struct Search {
    sight: Sight,
    knots: [Knots; 2],
    /// The picture's size in tiles.
    count: UVec2,
    accuracy: f64,
}

impl Search {
    /// `block` has the tiles of a square that is `side` tiles wide.
    fn divide(&self, block: &[Member], side: u32, xi: &mut Vec<Along<Net>>, found: &mut Found) {
        let corner = block[0].place / side * side;
        let area = (self.count - corner).min(UVec2::splat(side)).element_product() as usize;
        let mut list = usize::from(block.iter().any(|member| member.list == 1));
        // A block that lacks a tile is no patch, and one that lacks many is seldom worth dropping.
        if 2 * block.len() > area {
            let (pixel, width) = ((corner * TILE).as_dvec2(), f64::from(side * TILE));
            let rays = self.sight.rays(pixel, width);
            match self.judge(block, &rays, &self.knots[list], block.len() == area, xi) {
                Some(Shown::Nothing) => return,
                Some(Shown::Crossing { sheet, enters, sense }) => {
                    return found.patches.push(Patch {
                        rectangle: Tile::square(pixel, width, Vec4::ZERO).rectangle,
                        grid: [sheet.s, t_of(sheet.witness)]
                            .map(|net| std::array::from_fn(|i| net.0[i])),
                        enters,
                        rising: sense > 0.0,
                    });
                }
                Some(Shown::Unknown) => list = 0,
                None => {}
            }
        }
        if side == 1 {
            return found.tiles[list].push(block[0].tile);
        }
        for part in block.chunk_by(|a, b| a.place / (side / 2) == b.place / (side / 2)) {
            self.divide(part, side / 2, xi, found);
        }
    }

    /// The central ray proposes what the block shows, and all its rays are then held to that.
    fn judge(
        &self,
        block: &[Member],
        rays: &Rays,
        knots: &Knots,
        is_whole: bool,
        xi: &mut Vec<Along<Net>>,
    ) -> Option<Shown> {
        let payloads = || block.iter().map(|member| member.tile.payload);
        let [mut starts, mut ends] = rays.limits();
        starts.push(Net::splat(payloads().map(|tile| tile.x).fold(f32::MAX, f32::min).into()));
        ends.push(Net::splat(payloads().map(|tile| tile.y).fold(f32::MIN, f32::max).into()));
        let from = starts.iter().map(|start| start.lower()).fold(f64::MIN, f64::max);
        let to = ends.iter().map(|end| end.upper()).fold(f64::MAX, f64::min);
        if from >= to {
            return Some(Shown::Nothing);
        }
        let may_be = |part: usize| payloads().any(|tile| tile[part] as u32 & 1 == 1);
        let senses = [(2, 1.0), (3, -1.0)].map(|(part, sense)| may_be(part).then_some(sense));
        let senses = || senses.into_iter().flatten();

        rays.coefficients(xi);
        let (beam, accuracy) = (Beam::new(xi, knots), self.accuracy / rays.speed());
        let range = (starts.iter().map(|start| start.0[CENTRE]).fold(f64::MIN, f64::max), to);
        let starts_in =
            |sense: &f64| beam.central.iter().all(|q| sense * ray::value(q, range.0) > 0.0);
        let inside = senses().find(starts_in);
        // A lone tile that is left then needs only the cheaper search.
        let undecided = || {
            let latest =
                starts.iter().map(|start| start.upper()).fold(f64::MIN, f64::max) + accuracy;
            let is_outside =
                |sense| beam.is_outside(sense, Net::splat(latest), latest - from, None);
            (matches!(block, [Member { list: 1, .. }])
                && inside.is_none()
                && senses().all(is_outside))
            .then_some(Shown::Unknown)
        };
        let mut first = None;
        if let Some(sense) = inside {
            first = ray::leave(&beam.central, sense, range, accuracy).map(|root| (root, sense));
        }
        for sense in senses().filter(|_| inside.is_none()) {
            let before = first.map_or(to, |((s, _), _)| s);
            let Ok(root) = ray::enter(&beam.central, sense, (range.0, before), accuracy) else {
                return undecided();
            };
            first = root.map(|root| (root, sense)).or(first);
        }
        let is_unchanged = |end: Net, length: f64, entry: Option<(f64, &Along<Net>)>| match inside {
            Some(sense) => beam.is_inside(sense, end, length),
            None => senses().all(|sense| {
                let entry = entry.filter(|(own, _)| *own == sense).map(|(_, q)| q);
                beam.is_outside(sense, end, length, entry)
            }),
        };

        let Some(((s, knot), sense)) = first else {
            let end = Net::splat(to);
            let holds_at_end = inside.is_none_or(|sense| beam.is_inside_at(sense, end));
            return (holds_at_end && is_unchanged(end, to - from, None))
                .then_some(Shown::Nothing)
                .or_else(undecided);
        };
        let Some(sheet) = is_whole.then(|| beam.sheet(s, knot, accuracy)).flatten() else {
            return undecided();
        };
        if !(sheet.s.interpolated() - sheet.s).is_within(PATCH_STEP as f64 * accuracy)
            || !rays.are_within_bounds(sheet.s)
            || !is_witness_smooth(&beam, &sheet, accuracy)
            || !beam.is_surface(&sheet, sense)
        {
            return undecided();
        }
        let length = starts.iter().map(|start| (sheet.s - *start).upper()).fold(f64::MAX, f64::min);
        let entry = beam.at_witness(&sheet.witness);
        let is_first = length > 0.0 && is_unchanged(sheet.s, length, Some((sense, &entry)));
        is_first
            .then(|| Shown::Crossing { sheet: sheet.into(), enters: inside.is_none(), sense })
            .or_else(undecided)
    }
}

fn t_of(witness: Witness) -> Net {
    match witness {
        Witness::Start => Net::ZERO,
        Witness::End => Net::splat(1.0),
        Witness::Valley(ratio) => ratio / (ratio + 1.0),
    }
}

/// Whether the t that a pixel interpolates gives it the sheet's own root and normal.
fn is_witness_smooth(beam: &Beam, sheet: &Sheet, accuracy: f64) -> bool {
    let Witness::Valley(_) = sheet.witness else { return true };
    let own = t_of(sheet.witness);
    let t = own.interpolated();
    (t - own).is_within(MAX_T_ERROR) && t.lower() > 0.0 && t.upper() < 1.0 && {
        let q = beam.at_witness(&Witness::Valley(t / (Net::splat(1.0) - t)));
        (ray::value(&q, sheet.s) / ray::slope(&q, sheet.s)).is_within(0.25 * accuracy)
    }
}
