//! Reads the amounts that options take: a size such as `500M`, a time such as `200ms`, and a count that may
//! be `all`.

use std::time::Duration;

/// A positive number, times what `scale` gives for the unit after it.
fn scaled(text: &str, scale: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let number = text.trim().trim_end_matches(char::is_alphabetic);
    let value = number.trim().parse::<f64>().ok()? * scale(&text.trim()[number.len()..].to_lowercase())?;
    (value > 0.0).then_some(value)
}

/// Bytes. A bare number is refused unless it is a megabyte or more, as it was surely meant otherwise.
pub(super) fn size(text: &str) -> Result<usize, String> {
    let scale = |unit: &str| {
        let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
        Some(1024f64.powi(["", "k", "m", "g", "t"].iter().position(|&known| known == prefix)? as i32))
    };
    let bytes =
        scaled(text, scale).filter(|&bytes| bytes >= 1048576.0 || text.ends_with(char::is_alphabetic));
    bytes
        .map(|bytes| bytes as usize)
        .ok_or_else(|| "expected a size with its unit, such as 500M or 4G".into())
}

pub(super) fn duration(text: &str) -> Result<Duration, String> {
    let scale = |unit: &str| match unit {
        "ms" => Some(0.001),
        "" | "s" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    };
    const CENTURY: f64 = 3.2e9;
    let seconds = scaled(text, scale).ok_or("expected seconds above zero, or a time such as 200ms or 5m")?;
    Ok(Duration::from_secs_f64(seconds.min(CENTURY)))
}

/// A number, or `all`.
pub(super) fn limit(text: &str) -> Result<usize, String> {
    if text == "all" {
        Ok(usize::MAX)
    } else {
        text.parse().map_err(|_| "expected a whole number, or `all`".into())
    }
}

/// `1 parse`, `2 parses`.
pub(super) fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes() {
        let sizes =
            ["500M", "1.5g", "2 GiB", "64kb", "2000000", "500", "-1G", "4X"].map(|text| size(text).ok());
        let expected = [500 << 20, 3 << 29, 2 << 30, 64 << 10, 2_000_000].map(Some);
        assert_eq!(sizes, [&expected[..], &[None; 3]].concat()[..]);
    }

    #[test]
    fn times() {
        let times =
            ["2", "0.5s", "200ms", "5m", "0", "soon"].map(|text| duration(text).ok().map(|t| t.as_millis()));
        assert_eq!(times, [Some(2000), Some(500), Some(200), Some(300_000), None, None]);
    }
}
