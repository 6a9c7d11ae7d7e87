//! Which regions can be drawn, meshed or outlined.

use super::field::standard_weights;
use super::motion::{Motion, RegionKind, Span};
use crate::Cancelled;
use crate::geometry::verdict::lambda::lambda_degree;
use crate::geometry::{Aabb, Bounds};

/// The highest degree of a curve whose region is drawn, meshed or outlined.
pub const MAX_REGION_DEGREE: usize = 20;
/// Spans are told apart by the bits of a float, and a solid tries each span rising and falling.
const MAX_SPANS: usize = 24;
const MAX_SOLID_SPANS: usize = 8;
/// Beyond these ratios to the curve's size and to the end weights, λ leaves the range of `f32`.
pub const MAX_REACH: f64 = 1e5;
const MAX_WEIGHT_RATIO: f64 = 1e3;

/// Why a region was not worked out.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RegionError {
    /// There is no such region, or it is beyond a limit.
    #[error("{0}")]
    Refused(String),
    /// The caller stopped the work.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

pub fn refuse<T>(reason: impl Into<String>) -> Result<T, RegionError> {
    Err(RegionError::Refused(reason.into()))
}

impl Span {
    /// The number of λ's Bernstein coefficients.
    pub(crate) fn coefficient_count(&self) -> usize {
        lambda_degree(self.curve().degree(), self.curve().is_rational()) + 1
    }
}

impl Motion {
    /// The spans that can bend.
    pub(crate) fn bending(&self) -> impl Iterator<Item = &Span> + Clone {
        self.spans().iter().filter(|span| span.curve().degree() > 1)
    }

    /// The greatest factor by which an inner weight differs from its ends' weights.
    pub(crate) fn weight_ratio(&self) -> f64 {
        let weights = self.bending().flat_map(|span| standard_weights(span.curve().weights()));
        weights.map(|weight| weight.max(1.0 / weight)).fold(1.0, f64::max)
    }

    /// The length in which displacements are measured: the longest side of [`Motion::aabb`].
    pub(crate) fn unit(&self) -> f64 {
        Some(self.aabb().size().max_element()).filter(|size| size.is_normal()).unwrap_or(1.0)
    }

    /// Checks that there is such a region, within the limits: a solid within `bounds`, or with
    /// none, a slice.
    pub(crate) fn check(
        &self,
        kind: RegionKind,
        bounds: Option<Bounds>,
    ) -> Result<(), RegionError> {
        let Some(degree) = self.bending().map(|span| span.curve().degree()).max() else {
            return refuse(
                "a segment of degree 1 is straight wherever its points go, so it has no region to draw",
            );
        };
        if self.weight_ratio() > MAX_WEIGHT_RATIO {
            return refuse(format!(
                "regions are drawn for inner weights within a factor of {MAX_WEIGHT_RATIO} of the ends' weights"
            ));
        }
        check_degree(degree)?;
        if !self.bending().flat_map(Span::shares).all(|share| share.abs() <= MAX_REACH) {
            return refuse(format!(
                "a control point may move at most {MAX_REACH} times as far as the dragged point"
            ));
        }
        self.check_kind(kind, bounds.is_some())?;
        self.check_bounds(bounds)
    }

    fn check_kind(&self, kind: RegionKind, is_solid: bool) -> Result<(), RegionError> {
        match (kind, self.bending().map(Span::coefficient_count).min().unwrap_or(0)) {
            (RegionKind::Signed, _) if self.plane_normal().is_none() => {
                refuse("a signed region needs a planar curve, and this is a space curve")
            }
            (RegionKind::Signed, _) if is_solid => refuse(
                "a signed region lies in the curve's plane, so it is a slice and has no solid",
            ),
            (RegionKind::Xi(index), count) if index >= count => {
                refuse(format!("there is no xi:{index}; this curve has xi:0 to xi:{}", count - 1))
            }
            _ => Ok(()),
        }
    }

    fn check_bounds(&self, bounds: Option<Bounds>) -> Result<(), RegionError> {
        let most = if bounds.is_some() { MAX_SOLID_SPANS } else { MAX_SPANS };
        let spans = self.bending().count();
        match bounds {
            _ if spans > most => refuse(format!(
                "this view is drawn for up to {most} spans, and the point moves {spans}"
            )),
            Some(bounds) if !bounds.is_valid() => {
                refuse("the bounds must be finite, and have some width along each axis")
            }
            Some(bounds) => self.check_reach(bounds),
            None => Ok(()),
        }
    }

    /// Checks that the bounds are not too far from the point.
    pub(crate) fn check_reach(&self, bounds: Bounds) -> Result<(), RegionError> {
        let Aabb { min, max } = bounds.aabb();
        let reach = (min - self.origin()).abs().max((max - self.origin()).abs()).max_element();
        if reach / self.unit() > MAX_REACH {
            return refuse(format!(
                "the bounds reach more than {MAX_REACH} times the curve's size from the point"
            ));
        }
        Ok(())
    }
}

pub fn check_degree(degree: usize) -> Result<(), RegionError> {
    if degree > MAX_REGION_DEGREE {
        return refuse(format!(
            "regions are drawn up to degree {MAX_REGION_DEGREE}, and this curve has degree {degree}"
        ));
    }
    Ok(())
}
