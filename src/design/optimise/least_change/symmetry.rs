//! How a run lies on itself or on another, under a rigid motion or a mirror.

use glam::{DAffine3, DMat3};

/// Which segments of two runs of `count` segments answer to each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Order {
    pub count: usize,
    /// The source that answers to the start.
    pub shift: usize,
    pub is_reversed: bool,
    pub is_closed: bool,
}

impl Order {
    pub fn same(count: usize, is_closed: bool) -> Self {
        Self { count, shift: 0, is_reversed: false, is_closed }
    }

    pub fn source(&self, source: f64) -> f64 {
        let image = self.shift as f64 + if self.is_reversed { -source } else { source };
        if self.is_closed { image.rem_euclid(self.count as f64) } else { image }
    }

    pub fn segment(&self, index: usize) -> usize {
        self.source(index as f64 + 0.5) as usize
    }

    /// The index that answers to this one, among so many control points of a segment.
    pub fn control(&self, index: usize, count: usize) -> usize {
        if self.is_reversed { count - 1 - index } else { index }
    }

    pub fn inverse(self) -> Self {
        let shift =
            if self.is_reversed { self.shift } else { (self.count - self.shift) % self.count };
        Self { shift, ..self }
    }
}

/// An isometry that takes the place at each source u to that at `order.source(u)`.
#[derive(Clone, Copy, Debug)]
pub struct Congruence {
    pub map: DAffine3,
    pub order: Order,
}

impl Congruence {
    pub fn identity(count: usize, is_closed: bool) -> Self {
        Self { map: DAffine3::IDENTITY, order: Order::same(count, is_closed) }
    }

    /// This one, and then `next`.
    pub fn then(&self, next: &Self) -> Self {
        let order = Order {
            shift: next.order.source(self.order.shift as f64) as usize,
            is_reversed: self.order.is_reversed != next.order.is_reversed,
            ..self.order
        };
        Self { map: next.map * self.map, order }
    }

    pub fn inverse(&self) -> Self {
        let back: DMat3 = self.map.matrix3.transpose();
        let map = DAffine3::from_mat3_translation(back, -(back * self.map.translation));
        Self { map, order: self.order.inverse() }
    }
}
