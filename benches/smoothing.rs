//! `smooth` and `fit`: what they reach, how long they take, and how that grows.
//!
//! Arguments are folders of drawings to smooth, in place of those of `../shared`.

use std::path::{Path as FilePath, PathBuf};
use std::time::Instant;

use fairway::design::smooth::{self, Keep, Smoothed, Status, Tally};
use fairway::design::{Document, Path, Units, fair, fit};
use fairway::formats;
use fairway::geometry::Bezier;
use fairway::geometry::random::Sampler;
use glam::dvec3;

#[path = "../tests/samples/mod.rs"]
mod samples;

const SEEDS: u64 = 10;

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let began = Instant::now();
    (work(), began.elapsed().as_secs_f64())
}

fn smoothed(mut document: Document, change: impl FnOnce(&mut smooth::Options)) -> (Smoothed, f64) {
    let mut options = smooth::Options::default();
    change(&mut options);
    timed(|| smooth::smooth(&mut document, &options).expect("the options are sound"))
}

fn drawings(folder: &FilePath) {
    let Ok(files) = std::fs::read_dir(folder) else {
        return println!("| {} is missing |", folder.display());
    };
    let open = |file: std::fs::DirEntry| Some(formats::open(file.path()).ok()?.document);
    let documents: Vec<Document> = files.flatten().filter_map(open).collect();
    for (flags, keep, free) in [
        ("", Keep::Shape, false),
        (" --keep structure", Keep::Structure, false),
        (" --free", Keep::Shape, true),
    ] {
        let one = |own: &Document| smoothed(own.clone(), |o| (o.keep, o.free) = (keep, free));
        let (reports, times): (Vec<Smoothed>, Vec<f64>) = documents.iter().map(one).unzip();
        let (before, after): (Tally, Tally) =
            (reports.iter().map(|own| own.before).sum(), reports.iter().map(|own| own.after).sum());
        println!(
            "| {} of {}{flags} | {} → {} | {} → {} | {} of {} | {:.2} | {:.2} |",
            documents.len(),
            folder.file_name().unwrap_or_default().display(),
            before.turns,
            after.turns,
            before.segments,
            after.segments,
            reports.iter().map(|own| own.count(Status::Failed)).sum::<usize>(),
            reports.iter().map(|own| own.runs.len()).sum::<usize>(),
            times.iter().sum::<f64>(),
            times.iter().copied().fold(0.0, f64::max),
        );
    }
}

fn fits() {
    println!("\n| Shape | Points | With a false turn or corner | Most segments | Slowest, s |");
    println!("|---|--:|--:|--:|--:|");
    for (shape, count) in samples::SHAPES.iter().flat_map(|s| [60, 400, 10_000].map(|n| (s, n))) {
        let (mut options, mut trials, mut wrong) = (fit::Options::default(), 0, 0);
        let (mut most, mut slowest) = (0, 0.0_f64);
        options.closed = shape.closed;
        for seed in 100..100 + if count > 400 { 1 } else { SEEDS } {
            for noise in [0.01, 0.05, 0.2] {
                let points = shape.samples(count, noise, seed);
                let (own, seconds) = timed(|| fit::fit(&points, &options).ok());
                let is_right =
                    |own: &fit::Fitted| own.tally.turns <= shape.turns && own.corners.is_empty();
                (trials, wrong) =
                    (trials + 1, wrong + u32::from(!own.as_ref().is_some_and(is_right)));
                most = most.max(own.map_or(0, |own| own.tally.segments));
                slowest = slowest.max(seconds);
            }
        }
        println!("| {} | {count} | {wrong} of {trials} | {most} | {slowest:.2} |", shape.name);
    }
}

/// Waves of cubics that meet with a common tangent, and a jump in curvature.
fn waves(runs: u32, segments: u32) -> Document {
    let mut sampler = Sampler::new(0);
    let run = |run: u32| {
        let anchor = |i: u32| {
            let height = f64::from(20 * run + 8 * (i % 2)) + sampler.between(0.0, 2.0);
            (dvec3(f64::from(10 * i), height, 0.0), dvec3(sampler.between(3.0, 4.5), 0.0, 0.0))
        };
        let anchors: Vec<_> = (0..=segments).map(anchor).collect();
        let cubics = anchors.windows(2).map(|ends| {
            Bezier::new([ends[0].0, ends[0].0 + ends[0].1, ends[1].0 - ends[1].1, ends[1].0])
        });
        Path::new(cubics.collect::<Result<_, _>>().expect("the points are finite"))
    };
    Document::new(Units::Mm, (0..runs).map(run).collect())
}

fn main() {
    let root = FilePath::new(env!("CARGO_MANIFEST_DIR"));
    let asked: Vec<PathBuf> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).map(Into::into).collect();
    println!("| Drawings | Turns | Segments | Runs not G2 | In all, s | Slowest, s |");
    println!("|---|--:|--:|--:|--:|--:|");
    if !asked.is_empty() {
        return asked.iter().for_each(|folder| drawings(folder));
    }
    for folder in ["outlines", "icons", "corpus"] {
        drawings(&root.join("../shared").join(folder));
    }
    fits();

    let restored = (100..200).filter(|seed| {
        let (spline, size) = samples::disturbed_spline(*seed);
        let document = Document::new(Units::Mm, vec![spline.into()]);
        smoothed(document, |o| (o.keep, o.within) = (Keep::Structure, Some(1.5 * size)))
            .0
            .after
            .turns
            == 0
    });
    println!(
        "\n{} of 100 disturbed B-splines lose every turn on their own knots.",
        restored.count()
    );

    println!(
        "\n| Runs | Segments in each | Turns | Runs not G2 | Seconds |\n|--:|--:|--:|--:|--:|"
    );
    for (runs, segments) in [(10, 10), (100, 10), (1, 100), (1, 1000)] {
        let (own, seconds) = smoothed(waves(runs, segments), |o| o.within = Some(0.2));
        let (turns, failed) = ([own.before.turns, own.after.turns], own.count(Status::Failed));
        println!("| {runs} | {segments} | {} → {} | {failed} | {seconds:.2} |", turns[0], turns[1]);
    }

    let wavy = formats::open(root.join("tests/field/fair-curvature-slow.dxf"));
    let (mut wavy, mut options) = (wavy.expect("it is sound").document, fair::Options::default());
    options.keep = fair::Keep::Curvature;
    let seconds = timed(|| fair::fair(&mut wavy, &options)).1;
    println!("\n`fair --keep curvature` on a wavy B-spline takes {seconds:.2} s.");
}
