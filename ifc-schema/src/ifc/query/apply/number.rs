//! Numbers as spreadsheets write them, with a point or a comma and perhaps in groups of three.

/// What a file shows of its decimal mark.
#[derive(Clone, Copy)]
pub enum Mark {
    /// The user has said which it is.
    Given(char),
    /// Other cells have it. That does not prove that the other mark groups digits.
    Seen(char),
    Unknown,
}

pub const MARKS: [char; 2] = ['.', ','];

/// A number, and how finely it was written.
#[derive(Clone, Copy)]
pub struct Written {
    pub value: f64,
    /// The value of its last digit's place.
    step: f64,
}

impl Written {
    /// `text` if `mark` is its decimal mark.
    pub fn with_mark(text: &str, mark: char) -> Option<Self> {
        let text = text.trim();
        let (sign, text) = match text.strip_prefix(['-', '−']) {
            Some(rest) => ("-", rest),
            None => ("", text.strip_prefix('+').unwrap_or(text)),
        };
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
        let groups: Vec<&str> =
            whole.split(['.', ',', ' ', '\u{A0}', '\u{202F}', '\'', '’']).collect();
        let is_grouped_well = match &groups[..] {
            [first, rest @ ..] if !rest.is_empty() => {
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && rest.iter().all(|group| group.len() == 3)
            }
            _ => true,
        };
        let whole = groups.concat();
        let are_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        let exponent: i16 = exponent.parse().ok().filter(|_| is_grouped_well && are_digits)?;
        let value: f64 = format!("{sign}{whole}.{fraction}e{exponent}").parse().ok()?;
        let step = 10_f64.powf(f64::from(exponent) - fraction.len() as f64);
        value.is_finite().then_some(Self { value, step })
    }

    /// Whether it is `number` as a spreadsheet saves that, which keeps about ten digits.
    pub fn is_rounding_of(self, number: f64) -> bool {
        let (error, size) = ((self.value - number).abs(), number.abs());
        let is_slight = error <= 1e-9 * size || (error <= 1e-9 && error <= 1e-5 * size);
        is_slight && error <= 0.5 * self.step + 4.0 * f64::EPSILON * size
    }
}

impl Mark {
    /// The mark that a cell proves, given the number that it had when the table was made.
    pub fn shown_by(text: &str, former: Option<f64>) -> Option<char> {
        let [point, comma] = MARKS.map(|mark| Written::with_mark(text, mark));
        let is_former =
            |reading: Written| former.is_some_and(|number| reading.is_rounding_of(number));
        let mark = match (point, comma) {
            (Some(point), Some(comma)) if is_former(point) == is_former(comma) => return None,
            (Some(point), Some(_)) if !is_former(point) => ',',
            (Some(_), _) => '.',
            (None, Some(_)) => ',',
            (None, None) => return None,
        };
        text.contains(MARKS).then_some(mark)
    }

    /// Whether a cell still says `number`.
    pub fn says(self, text: &str, number: f64) -> bool {
        let readings = MARKS.map(|mark| Written::with_mark(text, mark));
        let reading = match self {
            Self::Given(mark) | Self::Seen(mark) => Written::with_mark(text, mark),
            Self::Unknown => None,
        };
        let mut possible =
            reading.map_or(readings, |reading| [Some(reading), None]).into_iter().flatten();
        possible.any(|reading| reading.is_rounding_of(number))
    }

    pub fn read(self, text: &str) -> Result<f64, String> {
        let text = text.trim();
        let readings =
            MARKS.map(|mark| Written::with_mark(text, mark).map(|written| written.value));
        let with = |mark: char| readings[usize::from(mark == ',')];
        match (self, readings) {
            (_, [None, None]) => Err(format!("`{text}` is no number")),
            (Self::Given(mark), _) => with(mark)
                .ok_or_else(|| format!("`{text}` is no number with the decimal mark `{mark}`")),
            (_, [Some(point), Some(comma)]) if point != comma => match self {
                Self::Seen(mark) if text.contains(mark) => {
                    Ok(if mark == '.' { point } else { comma })
                }
                _ => Err(format!(
                    "`{text}` is ambiguous: it may be {point} or {comma}; write it without a \
                     mark for thousands, or say which the decimal mark is"
                )),
            },
            (_, [Some(number), _] | [_, Some(number)]) => Ok(number),
        }
    }
}
