//! Errors and warnings that point at the schema's text.

use std::{error::Error, fmt, ops::Range};

use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};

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

    pub fn shifted(self, offset: usize) -> Span {
        Span { start: self.start + offset, end: self.end + offset }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// The texts that a schema is made of, one after another, so that a span can point into any.
#[derive(Clone, Default)]
pub(crate) struct Texts {
    all: String,
    /// The path and the place of each.
    files: Vec<(String, Span)>,
}

impl Texts {
    pub fn with(mut self, path: &str, text: &str) -> Self {
        let start = self.all.len();
        self.files.push((path.to_owned(), Span { start, end: start + text.len() }));
        // The end of one text is not the start of the next.
        self.all.extend([text, "\n"]);
        self
    }

    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.files.iter().map(|(_, span)| *span)
    }

    pub fn at(&self, span: Span) -> &str {
        &self.all[span.range()]
    }

    /// The lines around a span, with the span marked.
    fn snippet(&self, span: Span) -> Snippet<'_, Annotation<'_>> {
        let mut files = self.files.iter();
        let (path, file) = files.rfind(|(_, file)| file.start <= span.start).expect("one is at 0");
        let before = &self.all[file.start..span.start];
        let start = file.start + before.rfind('\n').map_or(0, |newline| newline + 1);
        let after = &self.all[span.end..file.end];
        let end = span.end + after.find('\n').map_or(after.len(), |newline| newline + 1);
        Snippet::source(&self.all[start..end])
            .path(path.as_str())
            .line_start(before.matches('\n').count() + 1)
            .annotation(AnnotationKind::Primary.span(span.start - start..span.end - start))
    }
}

impl fmt::Debug for Texts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.files.iter().map(|(path, _)| path)).finish()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Diagnostic {
    pub span: Span,
    pub is_error: bool,
    pub message: String,
    /// What the user can do about it.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { span, is_error: true, message: message.into(), help: None }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { span, is_error: false, message: message.into(), help: None }
    }

    fn render(&self, texts: &Texts) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let group = level.primary_title(&self.message).element(texts.snippet(self.span));
        let help = self.help.iter().map(|help| Level::HELP.message(help));
        Renderer::plain().render(&[group.elements(help)])
    }
}

/// What the compiler has to say about a schema, each item with its file, line, column and source.
#[derive(Clone, Default)]
pub struct Diagnostics {
    rendered: Vec<String>,
}

impl Diagnostics {
    /// Nobody reads more than this.
    const MOST: usize = 500;

    pub(crate) fn new(texts: &Texts, mut all: Vec<Diagnostic>) -> Self {
        all.sort();
        all.dedup();
        all.sort_by_key(|diagnostic| !diagnostic.is_error);
        let mut rendered: Vec<String> =
            all.iter().take(Self::MOST).map(|diagnostic| diagnostic.render(texts)).collect();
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
