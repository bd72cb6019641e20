//! The trait that every generated type implements.

#[cfg(feature = "alloc")]
use alloc::borrow::{Cow, ToOwned};
use core::fmt;
use core::marker::PhantomData;

use crate::private::kernel::{Job, Level, Portable, Simd};
use crate::private::letters::Letters;
use crate::private::output::{Measure, Out, PaddingBuffer};
use crate::private::tape::Input;
use crate::sink;
use crate::{Error, FmtSink, Sink, Word};

/// A partial function from strings to strings, compiled from a description.
///
/// It is not for implementing by hand. Every method takes a reference to anything that is
/// `AsRef<Self::Input>`, and none panics or hangs.
///
/// ```
/// use revpeb::{Transducer, transducer};
///
/// transducer! {
///     machine Escape: char = map { '<' => "&lt;", '&' => "&amp;" };
/// }
///
/// let mut page = String::from("<p>");
/// Escape::write("a<b", &mut page)?;
/// assert_eq!(page, "<p>a&lt;b");
/// assert_eq!(Escape::output_len("R&D")?, 7);
/// assert_eq!(format!("<i>{}</i>", Escape::display("R&D")?), "<i>R&amp;D</i>");
/// # Ok::<(), revpeb::Error>(())
/// ```
///
/// # Errors
///
/// A method fails if the input is rejected, if the machine loops on it, or if the output cannot be
/// stored: see [`ErrorKind`](crate::ErrorKind).
pub trait Transducer {
    /// What it reads: `str` or `[u8]`.
    type Input: Word + ?Sized;
    /// What it writes: `str` or `[u8]`.
    type Output: Word + ?Sized;

    /// Whether a short input is worth copying between zeros.
    #[doc(hidden)]
    const __PADS: bool = true;

    /// Whether a pipe of it is faster on a long input if the sink has capacity to spare.
    #[doc(hidden)]
    const __USES_SPARE: bool = false;

    #[doc(hidden)]
    fn __run<V: Simd, O: Out<Self::Output>>(
        input: Input<'_, V, Self::Input>,
        out: &mut O,
    ) -> Result<(), Error>;

    /// Appends the output to `sink`. It allocates only if the output does not fit the capacity.
    ///
    /// After an error a `Vec` or `String` holds just what it held before. A writer may have had
    /// part of the output, in whole characters.
    #[inline]
    fn write<I, S>(input: &I, sink: &mut S) -> Result<(), Error>
    where
        I: AsRef<Self::Input> + ?Sized,
        S: Sink<Self::Output>,
    {
        write_at_level::<Self, S>(Level::detect(), input.as_ref(), sink)
    }

    /// Writes the output to the start of `buffer`, all of which may be overwritten, and returns it.
    #[inline]
    fn write_to_slice<'b, I>(input: &I, buffer: &'b mut [u8]) -> Result<&'b Self::Output, Error>
    where
        I: AsRef<Self::Input> + ?Sized,
    {
        sink::fill_slice(buffer, |out| run::<Self, _>(Level::detect(), input.as_ref(), out))
    }

    /// The length of the output, in bytes.
    fn output_len<I: AsRef<Self::Input> + ?Sized>(input: &I) -> Result<usize, Error> {
        let (measure, result) =
            run::<Self, _>(Level::detect(), input.as_ref(), Measure::<true>::default());
        result.map(|()| measure.length())
    }

    /// Whether the input has an output.
    fn accepts<I: AsRef<Self::Input> + ?Sized>(input: &I) -> bool {
        check::<Self>(input.as_ref()).is_ok()
    }

    /// Checks the input, and returns a value that displays as the output.
    ///
    /// Each use of the value runs the machine again. Width and fill are ignored.
    fn display<I>(input: &I) -> Result<impl fmt::Display, Error>
    where
        I: AsRef<Self::Input> + ?Sized,
        Self: Transducer<Output = str>,
    {
        let input = input.as_ref();
        check::<Self>(input).map(|()| Displayed::<Self>(input))
    }

    /// The output, as a new `String` or `Vec<u8>`.
    #[cfg(feature = "alloc")]
    fn apply<I>(input: &I) -> Result<<Self::Output as Word>::Owned, Error>
    where
        I: AsRef<Self::Input> + ?Sized,
    {
        use crate::word::Growable;

        let (input, mut output) = (input.as_ref(), <Self::Output as Word>::Owned::default());
        // Most outputs are about as long as their inputs, and the fast path wants room to spare.
        let ample =
            |length: usize| length.saturating_add(length / 4 + 2 * crate::private::kernel::SLACK);
        let length = input.as_bytes().len();
        // Shorter strings lie on the stack between the stages.
        let halves = if Self::__USES_SPARE && length > 2048 { 2 } else { 1 };
        output.expect(ample(length).saturating_mul(halves));
        write_at_level::<Self, _>(Level::detect(), input, &mut output)?;
        output.trim_to(ample(output.as_ref().as_bytes().len()).saturating_mul(2));
        Ok(output)
    }

    /// As [`Self::apply`]; but if the output is the input, it is borrowed, and nothing is allocated.
    ///
    /// A first run compares the two, and stops where they differ.
    ///
    /// ```
    /// # use {revpeb::Transducer, std::borrow::Cow};
    /// revpeb::transducer! { machine Unix: char = replace { "\r\n" => "\n" }; }
    ///
    /// assert!(matches!(Unix::apply_cow("a\n")?, Cow::Borrowed("a\n")));
    /// assert_eq!(Unix::apply_cow("a\r\n")?, "a\n");
    /// # Ok::<(), revpeb::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    #[inline]
    fn apply_cow<I>(input: &I) -> Result<Cow<'_, Self::Output>, Error>
    where
        I: AsRef<Self::Input> + ?Sized,
        Self::Output: ToOwned<Owned = <Self::Output as Word>::Owned>,
    {
        let word = input.as_ref();
        match Level::detect().enter(Compare::<Self>(word)).then(|| word.as_other()).flatten() {
            Some(same) => Ok(Cow::Borrowed(same)),
            None => Self::apply(input).map(Cow::Owned),
        }
    }
}

/// [`Transducer::write`], with the given vector instructions.
#[inline]
pub fn write_at_level<M: Transducer + ?Sized, S: Sink<M::Output>>(
    level: Level,
    input: &M::Input,
    sink: &mut S,
) -> Result<(), Error> {
    sink.fill(|out| run::<M, _>(level, input, out))
}

/// [`Transducer::write`], with the code for targets that have no vector instructions of their own.
pub fn write_portably<M: Transducer, S: Sink<M::Output>>(
    input: &M::Input,
    sink: &mut S,
) -> Result<(), Error> {
    sink.fill(|out| Portable.enter(Run::<M, _> { input, out, machine: PhantomData }))
}

pub(crate) fn check<M: Transducer + ?Sized>(input: &M::Input) -> Result<(), Error> {
    run::<M, _>(Level::detect(), input, Measure::<false>::default()).1
}

#[inline]
fn run<M, O>(level: Level, input: &M::Input, out: O) -> (O, Result<(), Error>)
where
    M: Transducer + ?Sized,
    O: Out<M::Output>,
{
    level.enter(Run::<M, O> { input, out, machine: PhantomData })
}

struct Run<'a, M: Transducer + ?Sized, O> {
    input: &'a M::Input,
    out: O,
    machine: PhantomData<M>,
}

impl<M: Transducer + ?Sized, O: Out<M::Output>> Job for Run<'_, M, O> {
    type Result = (O, Result<(), Error>);

    #[inline(always)]
    fn run<V: Simd>(self, simd: V) -> Self::Result {
        let Self { input, mut out, .. } = self;
        let mut buffer = PaddingBuffer::new();
        let (word, start) = if M::__PADS { buffer.pad(simd, input) } else { (input, 0) };
        let result =
            M::__run(Input::new(simd, word, start, start + input.as_bytes().len()), &mut out);
        // A stage that reads text as bytes may stop inside a character.
        (out, result.map_err(|error| error.at(input.floor(error.offset().saturating_sub(start)))))
    }
}

/// Says whether the output for this input is the input.
#[cfg(feature = "alloc")]
struct Compare<'a, M: Transducer + ?Sized>(&'a M::Input);

#[cfg(feature = "alloc")]
impl<M: Transducer + ?Sized> Job for Compare<'_, M> {
    type Result = bool;

    #[inline(always)]
    fn run<V: Simd>(self, simd: V) -> bool {
        let mut buffer = PaddingBuffer::new();
        let (word, start) = if M::__PADS { buffer.pad(simd, self.0) } else { (self.0, 0) };
        let end = start + self.0.as_bytes().len();
        let mut same = crate::private::output::Same { rest: &word.as_bytes()[start..end] };
        M::__run(Input::new(simd, word, start, end), &mut same).is_ok() && same.rest.is_empty()
    }
}

pub(crate) struct Displayed<'a, M: Transducer + ?Sized>(pub(crate) &'a M::Input);

impl<M: Transducer<Output = str> + ?Sized> fmt::Display for Displayed<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_at_level::<M, _>(Level::detect(), self.0, &mut FmtSink::new(f))
            .map_err(|_| fmt::Error)
    }
}
