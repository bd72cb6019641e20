//! Errors and warnings, and how they are shown inside and outside rustc.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{Place, Sources};

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    is_error: bool,
    pub(crate) place: Place,
    pub(crate) message: String,
    /// Other places that belong to the cause.
    notes: Vec<(Place, String)>,
}

impl Diagnostic {
    pub(crate) fn error(place: Place, message: impl Into<String>) -> Self {
        Self { is_error: true, place, message: message.into(), notes: Vec::new() }
    }

    pub(crate) fn warning(place: Place, message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(place, message) }
    }

    pub(crate) fn with_note(mut self, place: Place, message: impl Into<String>) -> Self {
        self.notes.push((place, message.into()));
        self
    }

    /// This diagnostic, with all of `cause` as notes.
    pub(crate) fn because(self, cause: &Self) -> Self {
        cause.labels().fold(self, |all, (place, message)| all.with_note(place, message))
    }

    fn labels(&self) -> impl Iterator<Item = (Place, &str)> {
        let notes = self.notes.iter().map(|(place, message)| (*place, message.as_str()));
        [(self.place, self.message.as_str())].into_iter().chain(notes)
    }

    /// `file:line:column: error: message`, over the line itself.
    #[cfg(feature = "build")]
    pub(crate) fn render(&self, sources: &Sources) -> String {
        use std::fmt::Write;

        use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

        /// In characters. The renderer shows less than this, and marks where it cuts.
        const CONTEXT: usize = 200;

        let kinds = [if self.is_error { "error" } else { "warning" }]
            .into_iter()
            .chain(std::iter::repeat("note"));
        let mut text = String::new();
        for (kind, (place, message)) in kinds.zip(self.labels()) {
            let Some(at) = sources.position(place) else {
                _ = writeln!(text, "{kind}: {message}");
                continue;
            };
            let offset = |count| {
                at.line_text.char_indices().nth(count).map_or(at.line_text.len(), |letter| letter.0)
            };
            // A line may be as long as its file.
            let (start, width) = (at.column - 1, at.width.min(CONTEXT));
            let [from, start, end, to] =
                [start.saturating_sub(CONTEXT), start, start + width, start + width + CONTEXT]
                    .map(offset);
            let marked = AnnotationKind::Primary.span(start - from..end - from);
            let snippet =
                Snippet::source(&at.line_text[from..to]).line_start(at.line).annotation(marked);
            _ = writeln!(text, "{}:{}:{}: {kind}: {message}", at.name, at.line, at.column);
            _ = writeln!(
                text,
                "{}",
                Renderer::plain().render(&[Group::with_level(Level::ERROR).element(snippet)])
            );
        }
        text
    }

    /// Code that makes rustc show each place. One in an included file is shown at the `include`.
    pub(crate) fn to_tokens(&self, sources: &Sources) -> TokenStream {
        let show = |(place, message): (Place, &str)| {
            let (place, message) = match (place, sources.position(place)) {
                (Place::Text { source, .. }, Some(at)) => (
                    sources.texts[source].included_at,
                    format!("{}:{}:{}: {message}", at.name, at.line, at.column),
                ),
                _ => (place, message.to_owned()),
            };
            let (first, last) = match place {
                Place::Tokens(first, last) => (first, last),
                _ => (Span::call_site(), Span::call_site()),
            };
            if self.is_error {
                // rustc underlines a macro call from its first token to its last.
                let arguments = quote_spanned!(last=> { #message });
                return quote_spanned!(first=> ::core::compile_error! #arguments);
            }
            // On stable Rust a macro can only warn through a lint. Its level is set here, so that a
            // new warning does not stop a crate that denies warnings.
            let used = quote_spanned!(first=> Slip);
            quote! {
                #[warn(warnings, deprecated)]
                const _: () = {
                    #[deprecated(note = #message)]
                    struct Slip;
                    let _ = #used;
                };
            }
        };
        self.labels().map(show).collect()
    }
}

/// Of errors, and of warnings, this many are shown.
const MOST_SHOWN: usize = 50;

/// What was found, in order.
#[derive(Debug, Default)]
pub(crate) struct Diagnostics {
    shown: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    /// While this is set, warnings are dropped.
    pub(crate) allows_unused: bool,
}

impl Diagnostics {
    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        let (count, kind) = match diagnostic.is_error {
            true => (&mut self.errors, "errors"),
            false if self.allows_unused => return,
            false => (&mut self.warnings, "warnings"),
        };
        *count += 1;
        if *count <= MOST_SHOWN {
            self.shown.push(diagnostic);
        } else if *count == MOST_SHOWN + 1 {
            let message = format!("there are more {kind}; only the first {MOST_SHOWN} are shown");
            let last = Diagnostic::error(Place::Unknown, message);
            self.shown.push(Diagnostic { is_error: diagnostic.is_error, ..last });
        }
    }

    pub(crate) fn error_count(&self) -> usize {
        self.errors
    }

    /// Whether no further error would be shown, so that there is no use in looking for one.
    pub(crate) fn is_full(&self) -> bool {
        self.errors > MOST_SHOWN
    }

    /// The value, or `None` with the error recorded.
    pub(crate) fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub(crate) fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.shown.iter().filter(|diagnostic| diagnostic.is_error)
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.shown.iter().filter(|diagnostic| !diagnostic.is_error)
    }
}
