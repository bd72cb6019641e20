//! The ways of a pipe whose stages write more than its buffers hold.

use core::marker::PhantomData;

use super::writers::Writers;
use crate::private::feed::{Intake, without_place, write_to};
use crate::private::function::{Function, Inlined, With};
use crate::private::kernel::{Simd, cold_path};
use crate::private::output::{Out, Run};
use crate::private::tape::{Group, Input};
use crate::sink::{Fill, fill_out};
use crate::{Error, ErrorKind, Word};

const NO_ROOM: Error = Error::new(ErrorKind::RoomFull);

/// A way to run the stages `W` and then `Last`.
pub trait LongWay<W: Writers, Last: Function<Input = W::Output>> {
    /// Whether it works with any sink.
    const IS_ALWAYS_OPEN: bool;

    /// After `RoomFull`, what it wrote is the start of the output.
    fn run<V: Simd, O: Out<Last::Output>>(
        input: Input<'_, V, W::Input>,
        groups: &[Group<'_>],
        out: &mut O,
    ) -> Result<(), Error>;
}

/// The first stage writes to the links `L`, which are the other stages as a feed runs them.
pub struct Pushed<L>(PhantomData<L>);

impl<W: Writers, Last: Function<Input = W::Output>, L> LongWay<W, Last> for Pushed<L>
where
    L: Intake<Input = <W::First as Function>::Output, Output = Last::Output>,
{
    const IS_ALWAYS_OPEN: bool = true;

    #[inline(always)]
    fn run<V: Simd, O: Out<Last::Output>>(
        input: Input<'_, V, W::Input>,
        groups: &[Group<'_>],
        out: &mut O,
    ) -> Result<(), Error> {
        let (mut links, sink) = (L::NEW, &mut Outlet(out));
        write_to(&mut links, input.level(), sink, |out| {
            With::<W::First, false>::run(input, groups, out)
        })?;
        links.finish(input.level(), sink).map_err(without_place)
    }
}

/// What a pipe writes to, as the sink of its links.
struct Outlet<'a, O>(&'a mut O);

impl<W: Word + ?Sized, O: Out<W>> Fill<W> for Outlet<'_, O> {
    #[inline]
    fn fill(&mut self, write: impl Run<W>) -> Result<(), Error> {
        self.0.fill(write)
    }
}

/// The stages run in turn through the two halves of the sink's spare capacity.
pub struct InSpare;

impl<W: Writers, Last: Function<Input = W::Output>> LongWay<W, Last> for InSpare {
    const IS_ALWAYS_OPEN: bool = false;

    #[inline(always)]
    fn run<V: Simd, O: Out<Last::Output>>(
        input: Input<'_, V, W::Input>,
        groups: &[Group<'_>],
        out: &mut O,
    ) -> Result<(), Error> {
        in_spare::<W, Last, V, O>(input, groups, 0, out)
    }
}

/// The way `L`, and where that runs out of room, [`InSpare`].
pub struct OrInSpare<L>(PhantomData<L>);

impl<W: Writers, Last: Function<Input = W::Output>, L: LongWay<W, Last>> LongWay<W, Last>
    for OrInSpare<L>
{
    const IS_ALWAYS_OPEN: bool = L::IS_ALWAYS_OPEN;

    #[inline(always)]
    fn run<V: Simd, O: Out<Last::Output>>(
        input: Input<'_, V, W::Input>,
        groups: &[Group<'_>],
        out: &mut O,
    ) -> Result<(), Error> {
        let start = out.position();
        match L::run(input, groups, out) {
            Err(error) if error.kind() == ErrorKind::RoomFull => {
                let written = out.position().wrapping_sub(start).try_into().map_err(|_| NO_ROOM)?;
                in_spare::<W, Last, V, O>(input, groups, written, out)
            }
            result => result,
        }
    }
}

/// `out` has had the first `written` bytes of the output.
#[inline(always)]
fn in_spare<W: Writers, Last: Function<Input = W::Output>, V: Simd, O: Out<Last::Output>>(
    input: Input<'_, V, W::Input>,
    groups: &[Group<'_>],
    written: usize,
    out: &mut O,
) -> Result<(), Error> {
    // Most stages write about as much as they read, so with less there is little hope.
    let (mut lower, upper) = out.spare(input.end() - input.start()).ok_or(NO_ROOM)?;
    W::write::<V, false>(input, groups, upper, lower.space())
        .and_then(|input| lower.keep(written, Inlined::<With<Last, false>, V> { input, groups }))
        .map_err(|error| if error.is_outside_domain() { error } else { NO_ROOM })
}

/// The pipe `P`, and where that runs out of room, `R`: the same stages, compiled to be replayed.
///
/// A level that does not inline is there to be small, so it has only `R`. That copy serves the other levels too,
/// unless `R` is small enough to be compiled for each.
pub struct Replayed<P, R>(PhantomData<(P, R)>);

impl<P: Function, R: Function<Input = P::Input, Output = P::Output>> Function for Replayed<P, R> {
    type Input = P::Input;
    type Output = P::Output;
    const IS_INLINED: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<V: Simd, O: Out<P::Output>>(
        input: Input<'_, V, P::Input>,
        groups: &[Group<'_>],
        out: &mut O,
    ) -> Result<(), Error> {
        if const { V::INLINES } {
            let start = out.position();
            match P::run(input, groups, out) {
                Err(error) if error.kind() == ErrorKind::RoomFull => {
                    cold_path();
                    let written = out.position().wrapping_sub(start);
                    if const { R::IS_INLINED } {
                        replay::<R, V, O>(input, groups, written, out)
                    } else {
                        replay::<R, _, O>(input.at(input.level().lean()), groups, written, out)
                    }
                }
                result => result,
            }
        } else {
            With::<R, false>::run(input, groups, out)
        }
    }
}

/// Runs `R`, of whose output `out` has had the first `written` bytes.
#[inline(always)]
fn replay<R: Function, V: Simd, O: Out<R::Output>>(
    input: Input<'_, V, R::Input>,
    groups: &[Group<'_>],
    written: u64,
    out: &mut O,
) -> Result<(), Error> {
    out.fill(|mut cursor| {
        let result = match written {
            0 => With::<R, false>::run(input, groups, &mut cursor),
            _ => fill_out(&mut cursor, written, |mut rest| {
                let result = With::<R, false>::run(input, groups, &mut rest);
                (rest, result)
            }),
        };
        (cursor, result)
    })
}
