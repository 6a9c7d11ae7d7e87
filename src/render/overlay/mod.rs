//! What is drawn over the regions, with no depth test: curves, points, combs, axes and plots.

mod figure;
mod inset;
mod sketch;

pub use figure::Figure;

/// A number with about three significant digits.
pub fn short(value: f64) -> String {
    let exponent = value.abs().log10().floor();
    if value == 0.0 {
        "0".into()
    } else if (-3.0..5.0).contains(&exponent) {
        let text = format!("{value:.*}", (2.0 - exponent).max(0.0) as usize);
        if text.contains('.') {
            text.trim_end_matches('0').trim_end_matches('.').into()
        } else {
            text
        }
    } else {
        format!("{value:.1e}")
    }
}

/// The range in which to plot `values`. It holds 0, and leaves out a narrow spike, such as the
/// unbounded curvature at a retracted handle.
pub fn plot_range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    let mut sizes: Vec<f64> = values.iter().map(|value| value.abs()).collect();
    sizes.sort_by(f64::total_cmp);
    let cap = sizes.get(sizes.len() * 9 / 10).map_or(0.0, |typical| 6.0 * typical);
    let (low, high) =
        values.iter().fold((0.0f64, 0.0f64), |(low, high), v| (low.min(*v), high.max(*v)));
    if cap > 0.0 { (low.max(-cap), high.min(cap)) } else { (0.0, 1.0) }
}
