//! Numbers in a sheet, with a point or a comma before their decimals, and perhaps with their thousands set apart.

use unicode_normalization::UnicodeNormalization;

/// The digits between two signs that set thousands apart.
const GROUP: usize = 3;

/// How a platform writes numbers. That settles whether `1,000` is one or a thousand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// A comma sets thousands apart, and a point decimals.
    English,
    /// It never sets thousands apart.
    Ungrouped,
    /// It pads to two decimals at most, in the user's language.
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Number {
    pub(super) value: f64,
    /// The sign before decimals, if the number shows which that is.
    pub(super) decimal_sign: Option<char>,
}

/// None for what is no number, and for one that could be read in two ways.
pub(super) fn read(text: &str, style: Style) -> Option<Number> {
    let digits: String = text.nfkc().filter(|&c| !c.is_whitespace() && !"'’".contains(c)).collect();
    let decimal_sign = match digits.chars().rfind(|c| matches!(c, '.' | ',')) {
        None => None,
        Some(last) if sets_thousands_apart(&digits, last, style)? => Some(other_sign(last)),
        Some(last) => Some(last),
    };
    let plain = match decimal_sign {
        Some(sign) => digits.replace(other_sign(sign), "").replace(sign, "."),
        None => digits,
    };
    let value = plain.parse().ok().filter(|value: &f64| value.is_finite())?;
    Some(Number { value, decimal_sign })
}

fn other_sign(sign: char) -> char {
    if sign == ',' { '.' } else { ',' }
}

/// Whether the last `sign` among the `digits` does that. None if there is no telling.
fn sets_thousands_apart(digits: &str, sign: char, style: Style) -> Option<bool> {
    let (before, after) = digits.rsplit_once(sign)?;
    // As in `7,5` and `1.000,250`.
    if after.len() != GROUP || before.contains(other_sign(sign)) {
        return Some(false);
    }
    // As in `1,000,000`.
    if before.contains(sign) {
        return Some(true);
    }
    // As in `1234,500` and `0,125`.
    if !(1..=GROUP).contains(&before.len()) || before.starts_with('0') {
        return Some(false);
    }

    match style {
        Style::English => Some(sign == ','),
        Style::Ungrouped => Some(false),
        // Homework can be worth a thousand points, so `1.000` is that. But `20.000` is hardly twenty thousand.
        Style::Local if before.len() == 1 && after.ends_with('0') => Some(true),
        Style::Local if before.len() > 1 && sign == '.' => Some(false),
        Style::Local => None,
    }
}

/// The value of a cell, where its size does not matter or is plain.
pub(super) fn value(text: &str) -> Option<f64> {
    read(text, Style::Ungrouped).map(|number| number.value)
}

#[cfg(test)]
mod tests {
    use super::{Style, read};

    #[test]
    fn thousands_are_told_from_decimals_or_not_read() {
        for (text, style, expected) in [
            ("1,000", Style::English, Some(1000.0)),
            ("12,500", Style::English, Some(12_500.0)),
            ("1.125", Style::English, Some(1.125)),
            ("7,5", Style::English, Some(7.5)),
            ("1.000", Style::Ungrouped, Some(1.0)),
            ("100,000", Style::Ungrouped, Some(100.0)),
            ("1.000", Style::Local, Some(1000.0)),
            ("1\u{202F}000,5", Style::Local, Some(1000.5)),
            ("1'000", Style::Local, Some(1000.0)),
            ("1.000,25", Style::Local, Some(1000.25)),
            ("1,000,000", Style::Local, Some(1e6)),
            ("0,125", Style::Local, Some(0.125)),
            ("20.000", Style::Local, Some(20.0)),
            ("1,125", Style::Local, None),
            ("10,000", Style::Local, None),
            ("1.2.3", Style::Local, None),
            ("inf", Style::Local, None),
        ] {
            assert_eq!(read(text, style).map(|number| number.value), expected, "{text}");
        }
    }
}
