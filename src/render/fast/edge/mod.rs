//! Blocks of a slice whose pixels need no search.
//!
//! Across most blocks that culling leaves, the boundary is one smooth curve or there is none. The host
//! shows that for the block at once, and gives each of its tiles a parabola to draw.

mod contour;
mod plane;

use glam::{DVec2, DVec3, Vec4};
use rayon::prelude::*;

use super::TILE;
use super::factors::Factors;
use super::net::{CENTRE, Net, PLACES, monomials};
use super::root::{Root, Tiles};

use crate::render::batch::Tile;
use contour::Contour;
use plane::{Plane, Shown};

/// The side of the largest block, in pixels.
pub const LARGEST: u32 = 4 * TILE;

/// Sorts the squares of `tiles.tested`, leaving there only the tiles that must be searched.
pub fn extract(factors: &Factors, root: &Root, tiles: &mut Tiles) {
    let search =
        Search { planes: factors.xi.iter().map(|xi| Plane::new(xi)).collect(), factors, root };
    let found: Vec<Tiles> = tiles
        .tested
        .par_drain(..)
        .fold(Tiles::default, |mut found, Tile { rectangle, .. }| {
            let [left, top, right, _] = rectangle.as_dvec4().to_array();
            search.divide(DVec2::new(left, top), right - left, Known::default(), &mut found);
            found
        })
        .collect();
    for found in found {
        tiles.filled.extend(found.filled);
        tiles.edges.extend(found.edges);
        tiles.tested.extend(found.tested);
    }
}

/// A bit for each factor that keeps one sign all over a block, and one for each that is negative.
#[derive(Clone, Copy, Default)]
struct Known {
    settled: u32,
    negative: u32,
}

struct Search<'a> {
    /// One for each factor. `None` where that is always zero.
    planes: Vec<Option<Plane>>,
    factors: &'a Factors,
    root: &'a Root,
}

impl Search<'_> {
    fn divide(&self, corner: DVec2, side: f64, mut known: Known, found: &mut Tiles) {
        let (centre, reach) = (corner + 0.5 * side, 0.5 * side + self.root.line_reach);
        let place = [0, 1].map(|i| (PLACES[i] * reach + centre[i]) / self.root.half - 1.0);
        let monomials = monomials(place);
        let (mut open, mut limited, mut needed) = (0, None, Vec::new());
        for (plane, bit) in self.planes.iter().zip((0..).map(|index| 1u32 << index)) {
            if known.settled & bit != 0 {
                continue;
            }
            match plane.as_ref().and_then(|plane| plane.judge(&monomials, &mut needed)) {
                Some(Shown::Outside) => return,
                Some(Shown::Inside { negative, limit: None }) => {
                    known.settled |= bit;
                    known.negative |= bit * u32::from(negative);
                    continue;
                }
                Some(Shown::Inside { negative, limit: Some(limit) }) => {
                    limited = Some((limit, bit * u32::from(negative)));
                }
                None => {}
            }
            open += 1;
        }
        let (sides, tile) = (DVec2::splat(side), f64::from(TILE));
        if open == 0 {
            let rising = self.factors.is_rising(known.negative);
            found.filled.push(self.root.filled(corner, sides, rising));
        } else if let Some((limit, negative)) = limited.filter(|_| open == 1)
            && let Some(contour) = Contour::new(limit, reach)
        {
            let rising = self.factors.is_rising(known.negative | negative);
            let payload = |parabola: DVec3| parabola.extend(rising.into()).as_vec4();
            for corner in self.root.squares(corner, sides, tile) {
                match contour.parabola(corner + 0.5 * tile - centre, self.root.line_reach) {
                    Ok(Some(own)) => found.edges.push(Tile::square(corner, tile, payload(own))),
                    Ok(None) => {}
                    Err(()) => found.tested.push(Tile::square(corner, tile, Vec4::ZERO)),
                }
            }
        } else if are_at_odds(&needed) {
            // Nothing is inside.
        } else if side > tile {
            for corner in self.root.squares(corner, sides, 0.5 * side) {
                self.divide(corner, 0.5 * side, known, found);
            }
        } else {
            found.tested.push(Tile::square(corner, tile, Vec4::ZERO));
        }
    }
}

/// Whether two of these functions are nowhere both positive. Where their zeros run side by side, as
/// beyond the horn of a region, each alone shows nothing, but a blend with no slope is negative.
fn are_at_odds(functions: &[Net]) -> bool {
    let slope =
        |f: &Net| DVec2::new(f.0[CENTRE + 1] - f.0[CENTRE - 1], f.0[CENTRE + 3] - f.0[CENTRE - 3]);
    functions.iter().enumerate().any(|(index, f)| {
        functions[..index].iter().any(|g| {
            let weight = -slope(f).dot(slope(g)) / slope(g).length_squared();
            weight > 0.0 && (*f + *g * weight).upper() < 0.0
        })
    })
}
