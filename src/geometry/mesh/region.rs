//! A region's surface by marching tetrahedra, with each vertex put on it by the exact test.

use std::collections::HashMap;

use glam::{DVec3, IVec3};
use rayon::prelude::*;

use super::Mesh;
use crate::geometry::RegionError;
use crate::geometry::region::{Field, IDENTITY, coefficients, cull_box};
use crate::geometry::{Aabb, Bounds, Motion, RegionKind};
use crate::{Cancelled, Progress};

const BISECTIONS: u32 = 16;
/// A vertex keeps this share of its edge from the ends, so that no two coincide.
const CLEARANCE: f64 = 5e-4;
/// Inner grid planes are moved by this share of a cell, off the planes of symmetry where tips lie.
const SHIFT: f64 = 0.0137;

/// Planes along each axis, and whether each of their crossings is inside.
struct Lattice {
    planes: [Vec<f64>; 3],
    inside: Vec<bool>,
}

impl Mesh {
    /// The region within `bounds`, with `resolution` cells across its main body. It has no triangles
    /// if no sample is inside.
    pub fn of_region(
        motion: &Motion,
        kind: RegionKind,
        bounds: Bounds,
        resolution: usize,
        progress: &Progress,
    ) -> Result<Self, RegionError> {
        motion.check(kind, Some(bounds))?;
        let contains = |point: DVec3| {
            let is_within = match bounds {
                Bounds::Box(aabb) => point == point.clamp(aabb.min, aabb.max),
                Bounds::Sphere { centre, radius } => point.distance(centre) <= radius,
            };
            is_within && motion.contains(point, kind)
        };
        let Some(extent) =
            shrunk(motion, kind, bounds.aabb()).and_then(|aabb| shrunk(motion, kind, aabb))
        else {
            return Ok(Self::default());
        };
        // Threads of the region reach far from its body, so the planes crowd where samples were inside.
        let mut body = extent;
        for _ in 0..3 {
            let coarse = Lattice::new(extent, body, 24, &contains, &progress.part(0.0, 0.0))?;
            let found = coarse
                .nodes()
                .filter(|node| coarse.is_inside(*node))
                .map(|node| coarse.position(node));
            let origin = Some(motion.origin()).filter(|origin| contains(*origin));
            let found = Aabb::of_points(found.chain(origin));
            let margin = body.size() / 12.0;
            body = found.map_or(body, |found| Aabb {
                min: (found.min - margin).max(extent.min),
                max: (found.max + margin).min(extent.max),
            });
        }
        let lattice = Lattice::new(extent, body, resolution, &contains, &progress.part(0.0, 0.3))?;
        Ok(lattice.surface(&contains, &progress.part(0.3, 1.0))?)
    }
}

fn in_parallel<T: Send>(
    count: usize,
    progress: &Progress,
    work: impl Fn(usize) -> T + Sync,
) -> Result<Vec<T>, Cancelled> {
    const BATCH: usize = 8192;
    let mut results = Vec::with_capacity(count);
    for first in (0..count).step_by(BATCH) {
        progress.report(first as f64 / count as f64)?;
        results.par_extend((first..count.min(first + BATCH)).into_par_iter().map(&work));
    }
    Ok(results)
}

/// A box that surely holds all of the region that `aabb` does.
fn shrunk(motion: &Motion, kind: RegionKind, aabb: Aabb) -> Option<Aabb> {
    let (spans, unit) = (motion.spans(), motion.aabb().diagonal().max(f64::MIN_POSITIVE));
    let fields: Vec<Field> = spans.iter().map(|span| Field::new(span, unit, None)).collect();
    let local =
        Aabb { min: (aabb.min - motion.origin()) / unit, max: (aabb.max - motion.origin()) / unit };
    let cells = cull_box(&coefficients(&fields, spans, kind, &IDENTITY), kind, local, false, 1e6);
    let own = cells
        .iter()
        .map(|cell| Aabb { min: cell.centre - cell.half_size, max: cell.centre + cell.half_size })
        .reduce(Aabb::union)?;
    Some(Aabb {
        min: aabb.min + 0.5 * (own.min + 1.0) * aabb.size(),
        max: aabb.max + 0.5 * (own.max - 1.0) * aabb.size(),
    })
}

impl Lattice {
    fn new(
        extent: Aabb,
        body: Aabb,
        count: usize,
        contains: &(dyn Fn(DVec3) -> bool + Sync),
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let planes = [0, 1, 2].map(|axis| {
            let (low, high, fine) =
                (extent.min[axis], extent.max[axis], body.size()[axis] / count as f64);
            let (mut planes, coarse) = (vec![low], fine.max(3.0 * (high - low) / count as f64));
            loop {
                let last = planes[planes.len() - 1];
                let step = if last >= body.max[axis] {
                    coarse
                } else {
                    (body.min[axis] - last).clamp(fine, coarse)
                };
                let next = last + step * if planes.len() == 1 { 1.0 + SHIFT } else { 1.0 };
                if next >= high - 0.5 * fine || next <= last {
                    planes.push(high);
                    return planes;
                }
                planes.push(next);
            }
        });
        let mut grid = Self { planes, inside: Vec::new() };
        let count = grid.size().element_product() as usize;
        grid.inside =
            in_parallel(count, progress, |index| contains(grid.position(grid.node(index as i32))))?;
        Ok(grid)
    }

    fn size(&self) -> IVec3 {
        self.planes.each_ref().map(|planes| planes.len() as i32).into()
    }

    fn node(&self, index: i32) -> IVec3 {
        let size = self.size();
        IVec3::new(index % size.x, index / size.x % size.y, index / (size.x * size.y))
    }

    fn nodes(&self) -> impl Iterator<Item = IVec3> {
        (0..self.size().element_product()).map(|index| self.node(index))
    }

    fn position(&self, node: IVec3) -> DVec3 {
        [0, 1, 2].map(|axis| self.planes[axis][node[axis] as usize]).into()
    }

    fn is_inside(&self, node: IVec3) -> bool {
        self.inside[((node.z * self.size().y + node.y) * self.size().x + node.x) as usize]
    }

    fn surface(
        &self,
        contains: &(dyn Fn(DVec3) -> bool + Sync),
        progress: &Progress,
    ) -> Result<Mesh, Cancelled> {
        // A vertex is on an edge from a node inside to one outside, or on a cap at a node itself.
        let (mut mesh, mut edges, mut known) = (Mesh::default(), Vec::new(), HashMap::new());
        let mut add = |mut polygon: Vec<[IVec3; 2]>, outward: IVec3| {
            let [a, b, c] = [0, 1, 2].map(|i| polygon[i][0] + polygon[i][1]);
            if (b - a).cross(c - a).dot(outward) < 0 {
                polygon.reverse();
            }
            let mut index = |edge: [IVec3; 2]| {
                *known.entry(edge).or_insert_with(|| {
                    edges.push(edge);
                    edges.len() as u32 - 1
                })
            };
            mesh.add_polygon(&polygon.into_iter().map(&mut index).collect::<Vec<u32>>());
        };
        let last = self.size() - 1;
        for node in self.nodes().filter(|node| node.cmplt(last).all()) {
            for [i, j] in [[0, 1], [0, 2], [1, 0], [1, 2], [2, 0], [2, 1]] {
                let corners =
                    [node, node + IVec3::AXES[i], node + IVec3::AXES[i] + IVec3::AXES[j], node + 1];
                let side = |inside: bool| {
                    corners
                        .into_iter()
                        .filter(|corner| self.is_inside(*corner) == inside)
                        .collect::<Vec<_>>()
                };
                let inside = side(true);
                if (1..4).contains(&inside.len()) {
                    let outside = side(false);
                    let polygon = if let (&[a, b], &[c, d]) = (&inside[..], &outside[..]) {
                        vec![[a, c], [a, d], [b, d], [b, c]]
                    } else {
                        inside.iter().flat_map(|a| outside.iter().map(|b| [*a, *b])).collect()
                    };
                    add(polygon, outside[0] - inside[0]);
                }
                // Two of its faces lie on the cube's, and so may lie on the grid's.
                let k = 3 - i - j;
                let caps = [
                    (node[k] == 0, &corners[..3], -IVec3::AXES[k]),
                    (node[i] + 1 == last[i], &corners[1..], IVec3::AXES[i]),
                ];
                for (_, face, outward) in caps
                    .into_iter()
                    .filter(|cap| cap.0 && cap.1.iter().any(|corner| self.is_inside(*corner)))
                {
                    add(self.inside_of(face), outward);
                }
            }
        }
        let vertex = |&[a, b]: &[IVec3; 2]| {
            let at = |share: f64| self.position(a) + (self.position(b) - self.position(a)) * share;
            let halved = |share: f64, level: u32| {
                share + if contains(at(share)) { 0.25 } else { -0.25 } / f64::from(1 << level)
            };
            at((0..if a == b { 0 } else { BISECTIONS })
                .fold(0.5, halved)
                .clamp(CLEARANCE, 1.0 - CLEARANCE))
        };
        Ok(Mesh {
            vertices: in_parallel(edges.len(), progress, |index| vertex(&edges[index]))?,
            ..mesh
        })
    }

    /// The part of a triangle of nodes that is inside.
    fn inside_of(&self, face: &[IVec3]) -> Vec<[IVec3; 2]> {
        let along = |i: usize| {
            let (a, b) = (face[i], face[(i + 1) % 3]);
            match (self.is_inside(a), self.is_inside(b)) {
                (true, true) => vec![[a, a]],
                (true, false) => vec![[a, a], [a, b]],
                (false, true) => vec![[b, a]],
                (false, false) => Vec::new(),
            }
        };
        (0..3).flat_map(along).collect()
    }
}
