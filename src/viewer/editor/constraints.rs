//! What a moving point keeps to, whether it is dragged or snapped.

use glam::DVec3;

use super::state::Editor;
use crate::design::edit::{Grip, Link};
use crate::design::fair::Snapping;
use crate::draw::Lens;
use crate::geometry::RegionKind;
use crate::geometry::vector::is_parallel;

impl Editor {
    /// The plane of the point's slice: its curve's own for a signed region, else that of constant depth.
    pub fn drag_normal(&self, grip: &Grip, lens: &Lens) -> DVec3 {
        let is_signed = |normal: &DVec3| {
            self.view.options.region == Some(RegionKind::Signed)
                || is_parallel(*normal, lens.forward)
        };
        grip.motion.plane_normal().filter(is_signed).unwrap_or(lens.forward)
    }

    /// `target`, or under the guard the nearest place to it that keeps fair segments fair: on the
    /// `line` if there is one, and else in the plane with this `normal`.
    pub fn guarded(
        &self,
        grip: &Grip,
        link: Link,
        normal: DVec3,
        line: Option<DVec3>,
        target: DVec3,
    ) -> DVec3 {
        if !self.view.guarded {
            return target;
        }
        let last = self.selected_point().unwrap_or(grip.motion.origin());
        let free = line.map_or_else(
            || <[DVec3; 2]>::from(normal.any_orthonormal_pair()).into(),
            |line| vec![line],
        );
        self.snapping(link).guarded(grip, free, last, target)
    }

    /// The guard and the snap follow the region on show, where that is exact or signed.
    pub fn snapping(&self, link: Link) -> Snapping {
        Snapping {
            link,
            signed: self.view.options.region != Some(RegionKind::Exact),
            keeps_joints: link == Link::Handles,
        }
    }
}
