//! The encodings that the start of a file tells.

/// How the text of a file was encoded before it became the reader's input.
#[derive(Clone, Copy)]
pub(crate) enum Encoding {
    Plain,
    Utf8WithMark,
    Utf16,
}
