//! How `format/2` lays out numbers, for `~d`, `~f`, `~e` and `~g`.

use dashu_int::IBig;

use crate::arith::Number;

/// The most digits after the point that a float has, and Rust will write.
const MOST_DIGITS: usize = 1100;

/// `~Nd`: an integer with a point before its last `decimals` digits, and perhaps groups of three.
pub(super) fn decimal(value: &IBig, decimals: usize, separator: Option<char>) -> String {
    let digits = value.to_string();
    let (sign, digits) = digits.split_at(usize::from(*value < IBig::ZERO));
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = String::from(sign);
    for (index, digit) in whole.char_indices() {
        text.extend(separator.filter(|_| index > 0 && (whole.len() - index).is_multiple_of(3)));
        text.push(digit);
    }
    if decimals > 0 {
        text.extend([".", fraction]);
    }
    text
}

/// `~Nf`: exact for integers of any size. A half rounds away from zero.
pub(super) fn fixed(number: &Number, decimals: usize) -> String {
    match *number {
        Number::Float(value) if !value.is_finite() => value.to_string().to_lowercase(),
        Number::Float(value) => {
            let shown = decimals.min(MOST_DIGITS);
            let is_tie = shown < 60 && (value * 2f64.powi(shown as i32 + 1)).abs() % 2.0 == 1.0;
            let value = if is_tie && value.abs() < 1e6 && shown < 8 {
                value.abs().next_up().copysign(value)
            } else {
                value
            };
            format!("{value:.shown$}{}", "0".repeat(decimals - shown))
        }
        _ if decimals == 0 => number.to_string(),
        _ => format!("{number}.{}", "0".repeat(decimals)),
    }
}

/// `~Ne`, as C writes it.
pub(super) fn scientific(value: f64, decimals: usize) -> String {
    let text = format!("{value:.*e}", decimals.min(MOST_DIGITS));
    match text
        .split_once('e')
        .and_then(|(mantissa, exponent)| Some((mantissa, exponent.parse::<i32>().ok()?)))
    {
        Some((mantissa, exponent)) => format!("{mantissa}e{exponent:+03}"),
        None => text.to_lowercase(),
    }
}

/// `~Ng`: so many significant digits, in the shorter notation, as C writes it.
pub(super) fn general(value: f64, digits: usize) -> String {
    let digits = digits.clamp(1, MOST_DIGITS) as i32;
    let text = scientific(value, digits as usize - 1);
    let Some((mantissa, exponent)) = text.split_once('e') else { return text };
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    match exponent.parse::<i32>() {
        Ok(exponent) if (-4..digits).contains(&exponent) => {
            trimmed(&format!("{value:.*}", (digits - 1 - exponent) as usize))
        }
        _ => format!("{}e{exponent}", trimmed(mantissa)),
    }
}
