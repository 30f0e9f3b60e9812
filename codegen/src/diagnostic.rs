//! Errors and warnings that point at the schema's text.

use std::{error::Error, fmt, ops::Range};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

/// A range of bytes in the schema's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start, end: other.end }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Diagnostic {
    pub span: Span,
    pub is_error: bool,
    pub message: String,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { span, is_error: true, message: message.into() }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { span, is_error: false, message: message.into() }
    }

    fn render(&self, path: &str, text: &str) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let snippet = Snippet::source(text)
            .path(path)
            .annotation(AnnotationKind::Primary.span(self.span.range()));
        Renderer::plain().render(&[level.primary_title(&self.message).element(snippet)])
    }
}

/// What the compiler has to say about a schema, each item with its file, line, column and source.
#[derive(Clone, Default)]
pub struct Diagnostics {
    rendered: Vec<String>,
}

impl Diagnostics {
    /// Rendering one takes time in proportion to the text, and nobody reads more than this.
    const MOST: usize = 500;

    pub(crate) fn new(path: &str, text: &str, mut all: Vec<Diagnostic>) -> Self {
        all.sort();
        all.dedup();
        all.sort_by_key(|it| !it.is_error);
        let mut rendered: Vec<String> =
            all.iter().take(Self::MOST).map(|it| it.render(path, text)).collect();
        if all.len() > Self::MOST {
            rendered.push(format!("and {} more", all.len() - Self::MOST));
        }
        Self { rendered }
    }

    /// The number of errors and warnings.
    pub fn len(&self) -> usize {
        self.rendered.len()
    }

    /// Whether there is nothing to say.
    pub fn is_empty(&self) -> bool {
        self.rendered.is_empty()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered.join("\n\n"))
    }
}

/// The same as `Display`, because that is what `unwrap` and a failing `main` print.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl Error for Diagnostics {}
