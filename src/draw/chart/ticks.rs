//! Numbers along an axis.

/// At most about `most` multiples of 1, 2 or 5 times a power of ten, with their labels.
pub fn round((low, high): (f64, f64), most: f64) -> Vec<(f64, String)> {
    let least = (high - low) / most.max(2.0);
    let decade = 10f64.powf(least.log10().floor());
    let step =
        [1.0, 2.0, 5.0, 10.0].map(|factor| factor * decade).into_iter().find(|step| *step >= least);
    let Some(step) = step.filter(|step| step.is_normal()) else { return Vec::new() };
    let digits = ((low.abs().max(high.abs()) / step).log10().floor() as usize + 2).min(10);
    let multiples = (0..32).map(|i| ((low / step - 1e-9).ceil() + f64::from(i)) * step);
    multiples
        .take_while(|value| *value <= high + 1e-9 * step)
        .map(|value| (value, with_digits(value, digits)))
        .collect()
}

/// A number with three significant digits.
pub fn short(value: f64) -> String {
    with_digits(value, 3)
}

pub fn with_digits(value: f64, digits: usize) -> String {
    let exponent = value.abs().log10().floor();
    let trimmed = |text: &str| {
        if text.contains('.') {
            text.trim_end_matches('0').trim_end_matches('.').to_owned()
        } else {
            text.to_owned()
        }
    };
    if value == 0.0 {
        "0".into()
    } else if (-3.0..5.0).contains(&exponent) {
        trimmed(&format!("{value:.*}", (digits as f64 - 1.0 - exponent).max(0.0) as usize))
    } else {
        let text = format!("{value:.*e}", digits - 1);
        text.split_once('e')
            .map_or(text.clone(), |(mantissa, power)| format!("{}e{power}", trimmed(mantissa)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_are_round_and_differ() {
        let labels = |range| round(range, 5.0).into_iter().map(|tick| tick.1).collect::<Vec<_>>();
        assert_eq!(labels((-0.25, 0.61)), ["-0.2", "0", "0.2", "0.4", "0.6"]);
        assert_eq!(labels((1.0001, 1.00043)), ["1.0001", "1.0002", "1.0003", "1.0004"]);
        assert_eq!(labels((0.0, 2.1e-9)), ["0", "5e-10", "1e-9", "1.5e-9", "2e-9"]);
    }
}
