//! The choices of reading and writing.

/// What to take from a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct OpenOptions {
    /// The text whose glyphs a font is to give. A font needs it, and no other file may have it.
    pub glyph: Option<String>,
    /// Whether to [`join`](crate::design::edit::join) the paths whose ends meet.
    pub join: bool,
    /// How near those ends must be. By default, a millionth of the drawing's size.
    pub join_within: Option<f64>,
    /// Whether a glyph with no contours, such as a space or one made of components, opens as a
    /// document with no paths. Otherwise it is an error, as is one whose contours are all damaged.
    pub allow_empty_glyph: bool,
    /// Whether a `.glif` is read along with the rest of its font. Its components, anchors, guidelines
    /// and images then get no warning.
    pub whole_font: bool,
}

/// What to do where a format cannot hold a curve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SaveOptions {
    /// How far the cubics of an SVG or a glyph may stray from a curve. By default, a millionth of
    /// the drawing's size.
    pub tolerance: Option<f64>,
    /// Whether an SVG or a glyph may drop the z of space curves.
    pub flatten: bool,
    /// The step of the grid that the points lie on. A new SVG's page is then moved by whole steps.
    pub step: Option<f64>,
}
