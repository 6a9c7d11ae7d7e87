//! Colours. Hues come from Okabe and Ito's and from Tol's sets for colour-blind readers, and nothing
//! is told by hue alone: points are numbered, and increasing curvature is hatched.

use glam::Vec4;

/// Red, green and blue as sRGB values, and opacity, each from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour(pub [f32; 4]);

impl Colour {
    /// An opaque colour from `0xRRGGBB`.
    pub const fn hex(code: u32) -> Self {
        let [_, red, green, blue] = code.to_be_bytes();
        Self([red as f32 / 255.0, green as f32 / 255.0, blue as f32 / 255.0, 1.0])
    }

    /// The colour of control point `index` and of its slice.
    pub const fn of_point(index: usize) -> Self {
        const HUES: [u32; 8] =
            [0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0x332288, 0x999933];
        Self::hex(HUES[index % HUES.len()])
    }

    /// This colour with another opacity.
    pub const fn with_opacity(mut self, opacity: f32) -> Self {
        self.0[3] = opacity;
        self
    }

    pub(crate) fn vec4(self) -> Vec4 {
        self.0.into()
    }
}

pub const BACKGROUND: Colour = Colour::hex(0xfcfcfa);
pub const WHITE: Colour = Colour::hex(0xffffff);
pub const INK: Colour = Colour::hex(0x1c2028);
pub const MUTED: Colour = Colour::hex(0x6d7480);
pub const FAINT: Colour = Colour::hex(0xc9cdd4);
pub const COMB: Colour = Colour::hex(0x59677d);
pub const UNFAIR: Colour = Colour::hex(0xd55e00);
/// Solids, where curvature decreases and where it increases.
pub const FALLING: Colour = Colour::hex(0x3d94d6);
pub const RISING: Colour = Colour::hex(0xefa426);
