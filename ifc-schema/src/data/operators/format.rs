//! The built-in function `FORMAT`.

use crate::Number;

/// Wider than any number needs, and narrow enough that a format cannot fill the memory.
const WIDEST: usize = 1024;

/// `None` if `format` is neither symbolic, nor a picture, nor empty.
#[inline]
pub fn format(number: Number, format: &str) -> Option<String> {
    match (format, number) {
        ("", Number::Integer(_)) => symbolic(number.into(), "7I"),
        ("", Number::Real(_)) => symbolic(number.into(), "10E"),
        _ if format.contains('#') => Some(picture(number.into(), format)),
        _ => symbolic(number.into(), format),
    }
}

/// `[+|-]width[.decimals]I|F|E`. A width that begins with 0 pads with zeros.
#[inline]
fn symbolic(value: f64, format: &str) -> Option<String> {
    let (size, style) = format.split_at_checked(format.len().checked_sub(1)?)?;
    let sign = match size.starts_with('+') {
        _ if value < 0.0 => "-",
        true => "+",
        false => "",
    };
    let size = size.trim_start_matches(['+', '-']);
    let (width_text, decimals) =
        size.split_once('.').map_or((size, None), |(width, decimals)| (width, Some(decimals)));
    let count = |text: &str| text.parse().ok().filter(|&count: &usize| count <= WIDEST);
    let (width, decimals) =
        (count(width_text)?, decimals.map_or(Some(None), |decimals| count(decimals).map(Some))?);
    let digits = match style {
        "I" => format!("{:.0}", value.abs().round()),
        "F" => format!("{:.*}", decimals.unwrap_or(2), value.abs()),
        "E" => {
            let text = format!("{:.*E}", decimals.unwrap_or(width.saturating_sub(7)), value.abs());
            let (mantissa, exponent) = text.split_once('E')?;
            format!("{mantissa}E{:+03}", exponent.parse::<i32>().ok()?)
        }
        _ => return None,
    };
    Some(match width_text.starts_with('0') {
        true => format!("{sign}{digits:0>0$}", width.saturating_sub(sign.len())),
        false => format!("{:>width$}", format!("{sign}{digits}")),
    })
}

/// A picture such as `(###,###.##)`. Of `.` and `,` together, the later one is the decimal mark.
#[inline]
fn picture(value: f64, format: &str) -> String {
    let mark = match (format.rfind('.'), format.rfind(',')) {
        (Some(point), comma) => point.max(comma.unwrap_or(0)),
        (None, _) => format.len(),
    };
    let (whole_picture, fraction_picture) = format.split_at(mark);
    let digits = format!("{:.*}", fraction_picture.matches('#').count().min(WIDEST), value.abs());
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let symbol = |mark: char| match mark {
        '(' | ')' | '-' if value >= 0.0 => ' ',
        '+' if value < 0.0 => '-',
        other => other,
    };
    let (mut whole, mut fraction) = (whole.chars().rev().peekable(), fraction.chars());
    let mut reversed: Vec<char> = Vec::new();
    for mark in whole_picture.chars().rev() {
        reversed.push(match mark {
            '#' => whole.next().unwrap_or(' '),
            '.' | ',' if whole.peek().is_none() => ' ',
            _ => symbol(mark),
        });
    }
    reversed.extend(whole);
    let tail = fraction_picture
        .chars()
        .map(|mark| if mark == '#' { fraction.next().unwrap_or('0') } else { symbol(mark) });
    reversed.into_iter().rev().chain(tail).collect()
}
