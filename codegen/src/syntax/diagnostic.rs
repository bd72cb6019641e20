//! Errors and warnings, and how they are shown inside and outside rustc.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use super::{Place, Sources};

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub(crate) is_error: bool,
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
            let marked = AnnotationKind::Primary
                .span(offset(at.column - 1)..offset(at.column - 1 + at.width));
            let snippet = Snippet::source(at.line_text).line_start(at.line).annotation(marked);
            _ = writeln!(text, "{}:{}:{}: {kind}: {message}", at.name, at.line, at.column);
            _ = writeln!(
                text,
                "{}",
                Renderer::plain().render(&[Group::with_level(Level::ERROR).element(snippet)])
            );
        }
        text
    }

    /// A `compile_error!` for each place. One in an included file is shown at the `include`.
    pub(crate) fn to_compile_error(&self, sources: &Sources) -> TokenStream {
        let error = |(place, message): (Place, &str)| {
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
            // rustc underlines a macro call from its first token to its last.
            let arguments = quote_spanned!(last=> { #message });
            quote_spanned!(first=> ::core::compile_error! #arguments)
        };
        self.labels().map(error).collect()
    }
}

/// Everything that was found, in order.
#[derive(Debug, Default)]
pub(crate) struct Diagnostics(pub(crate) Vec<Diagnostic>);

impl Diagnostics {
    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// The value, or `None` with the error recorded.
    pub(crate) fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub(crate) fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter().filter(|diagnostic| diagnostic.is_error)
    }
}

/// "; did you mean `x`?" for the known name nearest to `typed`, or nothing if none is near.
pub(crate) fn suggestion<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let lowercase = typed.to_lowercase();
    let distance = |name: &str| strsim::osa_distance(&lowercase, &name.to_lowercase());
    let plausible = known.into_iter().filter(|name| name.len().abs_diff(typed.len()) <= 3);
    match plausible.map(|name| (distance(name), name)).min() {
        Some((distance, name)) if distance <= typed.len().div_ceil(3) && name != typed => {
            format!("; did you mean `{name}`?")
        }
        _ => String::new(),
    }
}
