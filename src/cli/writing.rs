//! Where a command's curves go, and the flag that rounds them.

use std::path::Path;

use clap::Args;
use serde::Serialize;

use super::failure::{Failure, Outcome};
use super::{arguments, output};
use crate::design::report::RoundingCost;
use crate::design::{Document, Place, edit};
use crate::draw::chart::short;
use crate::draw::words::{count, length};
use crate::formats::{self, Destination, Format, Guard, Opened, SaveOptions};

/// Cubics that are to be rounded follow their curve to this share of a step. More would be too short
/// for the grid.
const TOLERANCE_IN_STEPS: f64 = 0.25;

#[derive(Args)]
pub struct RoundFlag {
    /// Put control points on whole multiples of STEP, and say what that cost
    #[arg(long = "round", value_name = "STEP", value_parser = arguments::positive, allow_hyphen_values = true)]
    pub step: Option<f64>,
}

#[derive(Args)]
pub struct BareFlag {
    /// Write only the curves, with no paint or layers, even to a file of the input's kind
    #[arg(long = "bare")]
    pub is_bare: bool,
}

/// A curve file that is to be written.
pub struct Target<'a> {
    pub destination: Destination,
    pub format: Format,
    /// The file that it is a new version of.
    source: Option<&'a Opened>,
    is_bare: bool,
    pub options: SaveOptions,
    /// The only segments to round, if not all: the first, and their number.
    pub only: Option<(Place, usize)>,
}

impl<'a> Target<'a> {
    /// A file for new curves, or for some of those that were read.
    pub fn new(guard: &mut Guard, file: &Path) -> Outcome<Self> {
        Self::at(guard.output(file)?)
    }

    /// A file for all the curves that were read. It may be the input, if nothing else is lost.
    pub fn edited(
        guard: &mut Guard,
        file: &Path,
        source: &'a Opened,
        BareFlag { is_bare }: &BareFlag,
    ) -> Outcome<Self> {
        Ok(if *is_bare {
            Self { is_bare: true, ..Self::new(guard, file)? }
        } else {
            Self { source: Some(source), ..Self::at(guard.edit(file)?)? }
        })
    }

    fn at(destination: Destination) -> Outcome<Self> {
        let (format, options) = (Format::expected_of(destination.path())?, SaveOptions::default());
        Ok(Self { destination, format, source: None, is_bare: false, options, only: None })
    }

    pub fn is_in_place(&self) -> bool {
        self.source.is_some_and(|source| source.edits_in_place(&self.destination))
    }

    /// Rounds the document if that is asked for, writes it, and passes on the warnings. `corner` is
    /// the angle by which the cost of rounding is judged.
    pub fn save(
        &self,
        document: &mut Document,
        RoundFlag { step }: &RoundFlag,
        corner: f64,
    ) -> Outcome<Option<RoundingCost>> {
        let options = SaveOptions { step: *step, ..self.options.clone() };
        let cost = step.map(|step| self.round(document, step, corner)).transpose()?;
        if self.is_bare {
            *document = document.bare();
        }
        let warnings = match self.source {
            Some(source) => source.save(&self.destination, document, &options),
            None => formats::save_with(&self.destination, document, &options),
        };
        output::warn(self.destination.path(), &warnings?);
        Ok(cost)
    }

    /// Gives the document the unit and the points that the file lists, since those go on the grid.
    pub fn ready_for_grid(&self, document: &mut Document) {
        let mut warnings = Vec::new();
        if let Some(converted) = formats::in_units_of(self.format, document, &mut warnings) {
            *document = converted;
        }
        output::warn(self.destination.path(), &warnings);
        for (index, path) in document.paths.iter_mut().enumerate() {
            if !self.format.holds_splines() && self.only.is_none_or(|only| only.0.path == index) {
                path.forget_spline();
            }
        }
    }

    fn round(&self, document: &mut Document, step: f64, corner: f64) -> Outcome<RoundingCost> {
        let file = self.destination.path();
        let tolerance = self.options.tolerance.or(Some(TOLERANCE_IN_STEPS * step));
        let options = SaveOptions { tolerance, ..self.options.clone() };
        // Single segments are known by their places, which cubics before them would change.
        let mut warnings = match self.only {
            Some(_) => Vec::new(),
            None => formats::approximate(file, document, &options)?,
        };
        self.ready_for_grid(document);
        let tied = if self.is_in_place() { document.tied_paths() } else { Default::default() };
        warnings.extend((!tied.is_empty()).then(|| {
            let paths = count(tied.len(), "path");
            format!("a block's copies cannot each be rounded, so {paths} stayed off the grid; --bare writes them apart")
        }));
        let is_wanted = |Place { path, segment }: Place| {
            let is_within = |(first, count): (Place, usize)| {
                path == first.path && (first.segment..first.segment + count).contains(&segment)
            };
            self.only.is_none_or(is_within) && !tied.contains(&path)
        };
        let before = document.clone();
        let round = if self.format == Format::Glif { edit::round_glyph } else { edit::round };
        let rounded = round(document, step, is_wanted)
            .map_err(|error| Failure::in_file(file, format_args!("--round: {error}")))?;
        warnings.extend(rounded.warning());
        output::warn(file, &warnings);
        Ok(RoundingCost::of([&before, document], step, rounded, corner))
    }
}

/// What rounding cost, as a line to follow others, or nothing.
pub fn cost_line(cost: Option<&RoundingCost>) -> String {
    cost.map_or(String::new(), |cost| {
        let RoundingCost { units, step, before, after, .. } = *cost;
        format!(
            "\nrounded to {step}: {} moved by at most {}, and joints bent by at most {}°; unfair segments {} → {}; turns {} → {}; joints not G2 {} → {}",
            count(cost.moved, "point"),
            length(cost.max_movement, units),
            short(cost.max_bend),
            before.unfair,
            after.unfair,
            before.turns,
            after.turns,
            before.joints_not_g2,
            after.joints_not_g2
        )
    })
}

/// A command's JSON, with what rounding cost if it was asked for.
#[derive(Serialize)]
pub struct WithCost<T> {
    #[serde(flatten)]
    pub report: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounding: Option<RoundingCost>,
}
