//! Departures from the standard that the reader can make sense of. Each kind gives one warning.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Deviation {
    ByteOrderMark,
    Utf16,
    Iso2022,
    LowerCase,
    RealForm,
    IntegerForReal,
    RawUtf8,
    RawWindows1252,
    RawCodePage,
    EscapedCodePage,
    OtherEncoding,
    ControlCharacter,
    LoneBackslash,
    LowerCaseHex,
    EmptyEscape,
    SurrogatePair,
    Padding,
    NamedSection,
}

impl Deviation {
    /// Whether the text may be other than what its author wrote.
    pub fn may_garble(self) -> bool {
        matches!(self, Self::RawWindows1252 | Self::EscapedCodePage | Self::OtherEncoding)
    }

    pub fn message(self) -> &'static str {
        match self {
            Self::ByteOrderMark => "the file begins with a byte order mark",
            Self::Utf16 => "the file is encoded as UTF-16",
            Self::Iso2022 => "the file is encoded as ISO-2022-JP",
            Self::LowerCase => "a keyword or an item is not in upper case",
            Self::RealForm => "a real is not in the standard form, as in `0.5` or `1.E-5`",
            Self::IntegerForReal => "an integer stands for a real, which needs a point: `1.`",
            Self::RawUtf8 => "a string holds raw UTF-8 instead of `\\X2\\` escapes",
            Self::RawWindows1252 => "a string holds raw bytes, which were read as Windows-1252",
            Self::RawCodePage => "a string holds raw bytes instead of `\\X2\\` escapes",
            Self::EscapedCodePage => {
                "a `\\X\\` escape is of a control character, and most likely a byte of a code page"
            }
            Self::OtherEncoding => {
                "a string is not in the encoding that was named, and is read as if none were"
            }
            Self::ControlCharacter => "a string holds a raw control character",
            Self::LoneBackslash => "a backslash in a string is not doubled",
            Self::LowerCaseHex => "hexadecimal digits are not in upper case",
            Self::EmptyEscape => "an escape in a string encodes no character",
            Self::SurrogatePair => "a `\\X2\\` escape holds a surrogate pair instead of `\\X4\\`",
            Self::Padding => "padding bytes follow a statement",
            Self::NamedSection => "a data section has a name and a schema, which are not kept",
        }
    }
}
