//! Costs on quantities of a net's curve, as costs on the movement of its points.

use glam::DVec3;
use smallvec::{SmallVec, smallvec};

use super::jet::{Jet, Linear};
use super::net::Net;
use crate::geometry::algebra::bernstein::Row;
use crate::geometry::solve::{Block, Penalty, minimise_penalised};

/// A quantity, and its gradient by the Bézier points of one span.
#[derive(Clone)]
pub struct Term {
    pub value: f64,
    by: Row<DVec3>,
}

impl Term {
    pub fn at(jet: &Jet, quantity: Linear) -> Self {
        let [a, b, c, d] = quantity.by;
        let by =
            jet.basis.iter().map(|share| a * share.x + b * share.y + c * share.z + d * share.w);
        let mut by: Row<DVec3> = by.collect();
        if let Some((rates, gradient)) = jet.by_weight.as_deref() {
            let rate: f64 = rates.iter().zip(quantity.by).map(|(rate, by)| rate.dot(by)).sum();
            by.iter_mut().zip(gradient).for_each(|(by, gradient)| *by += *gradient * rate);
        }
        Self { value: quantity.value, by }
    }

    /// The part along `direction` of a sum of a span's Bézier points, with `factors` for those
    /// from `first` on. Points are taken from the span's start, so that a small span keeps its digits.
    pub fn of_points(polygon: &[DVec3], first: usize, factors: &[f64], direction: DVec3) -> Self {
        let factor = |index: usize| factors.get(index.wrapping_sub(first)).copied().unwrap_or(0.0);
        let by: Row<DVec3> = (0..polygon.len()).map(|index| direction * factor(index)).collect();
        Self {
            value: by.iter().zip(polygon).map(|(by, point)| by.dot(*point - polygon[0])).sum(),
            by,
        }
    }

    pub fn valued(self, value: f64) -> Self {
        Self { value, ..self }
    }

    pub fn times(mut self, factor: f64) -> Self {
        self.by.iter_mut().for_each(|by| *by *= factor);
        Self { value: self.value * factor, ..self }
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self {
            value: self.value - other.value,
            by: self.by.iter().zip(&other.by).map(|(a, b)| *a - *b).collect(),
        }
    }
}

/// What a quantity costs.
#[derive(Clone, Copy)]
pub enum Loss {
    /// Half its square, times this.
    Square(f64),
    Penalty(Penalty),
}

type Coefficients = SmallVec<[f64; 24]>;

/// The costs of one step.
pub struct Costs<'a> {
    net: &'a Net,
    /// One for each span, and then any for joints.
    blocks: Vec<Block>,
}

impl<'a> Costs<'a> {
    pub fn new(net: &'a Net) -> Self {
        let block = |span: usize| Block::new(unknowns(net, span).collect());
        Self { net, blocks: (0..net.spans.len()).map(block).collect() }
    }

    pub fn add(&mut self, span: usize, term: &Term, loss: Loss) {
        let row = self.row(span, term);
        add(&mut self.blocks[span], term.value, &row, loss);
    }

    /// Costs half the square of the offset of one of a span's control points, times `weight`.
    pub fn add_offset(&mut self, span: usize, control: usize, offset: DVec3, weight: f64) {
        if !self.net.is_fixed[self.net.spans[span].controls[control]] {
            let dimensions = self.net.dimensions();
            for axis in 0..dimensions {
                self.blocks[span].add_diagonal(dimensions * control + axis, offset[axis], weight);
            }
        }
    }

    /// Adds differences between a quantity of one span and a quantity of another.
    pub fn add_differences(
        &mut self,
        spans: [usize; 2],
        differences: impl Iterator<Item = ([Term; 2], Loss)>,
    ) {
        let mut block =
            Block::new(spans.into_iter().flat_map(|span| unknowns(self.net, span)).collect());
        for ([a, b], loss) in differences {
            let mut row = self.row(spans[0], &a);
            row.extend(self.row(spans[1], &b).into_iter().map(|entry| -entry));
            add(&mut block, a.value - b.value, &row, loss);
        }
        self.blocks.push(block);
    }

    /// The displacement of each of the net's points that costs least.
    pub fn least(self) -> Option<Vec<DVec3>> {
        let dimensions = self.net.dimensions();
        let found = minimise_penalised(dimensions * self.net.points.len(), &self.blocks)?;
        let vector =
            |parts: &[f64]| DVec3::new(parts[0], parts[1], parts.get(2).copied().unwrap_or(0.0));
        Some(found.chunks(dimensions).map(vector).collect())
    }

    /// Nothing depends on a fixed point, so the solver holds it at zero.
    fn row(&self, span: usize, term: &Term) -> Coefficients {
        let (span, dimensions) = (&self.net.spans[span], self.net.dimensions());
        let mut row: Coefficients = smallvec![0.0; dimensions * span.controls.len()];
        for (k, entries) in row.chunks_exact_mut(dimensions).enumerate() {
            if !self.net.is_fixed[span.controls[k]] {
                let blended =
                    || span.shares.iter().zip(&term.by).map(|(shares, by)| *by * shares[k]).sum();
                let by: DVec3 = if span.shares.is_empty() { term.by[k] } else { blended() };
                entries.iter_mut().zip(by.to_array()).for_each(|(entry, part)| *entry = part);
            }
        }
        row
    }
}

fn unknowns(net: &Net, span: usize) -> impl Iterator<Item = usize> {
    let dimensions = net.dimensions();
    net.spans[span]
        .controls
        .iter()
        .flat_map(move |point| dimensions * point..dimensions * (point + 1))
}

fn add(block: &mut Block, value: f64, row: &[f64], loss: Loss) {
    match loss {
        Loss::Square(weight) => block.add_square(value, row, weight),
        Loss::Penalty(penalty) => block.add_penalty(value, row, penalty),
    }
}
