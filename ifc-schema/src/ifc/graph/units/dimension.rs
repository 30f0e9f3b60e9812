//! Whether two symbols are ways to write one coherent SI unit.

/// Angles count as bases, so that `rad/s` is not taken for `Hz`.
const BASES: [&str; 9] = ["kg", "m", "s", "A", "K", "mol", "cd", "rad", "sr"];

/// The units with a name of their own, each in terms of earlier ones.
const DEFINITIONS: &[(&str, &str)] = &[
    ("Hz", "1/s"),
    ("N", "kg·m/s²"),
    ("Pa", "N/m²"),
    ("J", "N·m"),
    ("W", "J/s"),
    ("C", "A·s"),
    ("V", "W/A"),
    ("lm", "cd·sr"),
    ("lx", "lm/m²"),
];

/// The exponents from 2 on.
pub const RAISED: [char; 8] = ['²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The exponent of each of the [`BASES`].
type Dimension = [i64; BASES.len()];

/// True for `kg/(K·s³)` and `W/(m²·K)`. One with a part that is not known equals only itself.
#[inline]
pub fn is_same_unit(one: &str, other: &str) -> bool {
    one == other || of_fraction(one).is_some_and(|dimension| of_fraction(other) == Some(dimension))
}

#[inline]
fn of_fraction(symbol: &str) -> Option<Dimension> {
    let (above, below) = symbol.split_once('/').unwrap_or((symbol, "1"));
    let below = below.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(below);
    let mut dimension = Dimension::default();
    for (factors, sign) in [(above, 1), (below, -1)] {
        for (name, exponent) in factors.split('·').filter(|&factor| factor != "1").map(power) {
            for (total, part) in dimension.iter_mut().zip(of_name(name)?) {
                *total += sign * exponent * part;
            }
        }
    }
    Some(dimension)
}

/// The name and the exponent of `m²` or `K`.
#[inline]
fn power(factor: &str) -> (&str, i64) {
    let split = |(digit, exponent)| Some((factor.strip_suffix::<char>(digit)?, exponent));
    RAISED.into_iter().zip(2..).find_map(split).unwrap_or((factor, 1))
}

#[inline]
fn of_name(name: &str) -> Option<Dimension> {
    match DEFINITIONS.iter().find(|&&(defined, _)| defined == name) {
        Some((_, definition)) => of_fraction(definition),
        None => BASES.contains(&name).then(|| BASES.map(|base| i64::from(base == name))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_are_the_same_unit_only_if_all_exponents_agree() {
        for (one, other, is_same) in [
            ("kg/(K·s³)", "W/(m²·K)", true),
            ("EUR", "EUR", true),
            ("s³·K/kg", "m²·K/W", true),
            ("kg·m/(s²·m)", "N/m", true),
            ("s", "kg/(s·m·Pa)", true),
            ("Hz", "1/s", true),
            ("W·K/m²", "W/(m²·K)", false),
            ("1/s", "rad/s", false),
            ("g/m³", "kg/m³", false),
            ("dB", "EUR", false),
        ] {
            assert_eq!(is_same_unit(one, other), is_same, "{one} and {other}");
        }
    }
}
