//! Béziers, B-splines and arcs: their points, planes, joints and distances.

pub mod bezier;
pub mod continuity;
pub mod distance;
pub mod ellipse;
pub mod nearest;
mod parts;
pub mod plane;
pub mod spline;
pub mod spline_edit;
