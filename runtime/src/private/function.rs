//! Calls. A part of an item that is compiled once is a [`Function`] from a slice to a sink.

use core::marker::PhantomData;

use crate::private::kernel::Simd;
use crate::private::output::{Out, Work};
use crate::private::tape::{Group, Input};
use crate::{Error, Word};

/// A rule, a stage or a whole pipe.
pub trait Function {
    /// The word that its input is a part of.
    type Input: Word + ?Sized;
    /// What it writes.
    type Output: Word + ?Sized;
    /// Whether it is so small that each caller gets a copy.
    const IS_INLINED: bool;

    /// `groups` are those in scope, innermost first.
    fn run<V: Simd, O: Out<Self::Output>>(
        input: Input<'_, V, Self::Input>,
        groups: &[Group<'_>],
        out: &mut O,
    ) -> Result<(), Error>;
}

/// `F` with its arguments. As [`Work`] it runs in its caller's frame.
pub(crate) struct Inlined<'a, F: Function, V> {
    pub(crate) input: Input<'a, V, F::Input>,
    pub(crate) groups: &'a [Group<'a>],
}

impl<F: Function, V: Copy> Copy for Inlined<'_, F, V> {}

impl<F: Function, V: Copy> Clone for Inlined<'_, F, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Function, V: Simd> Work<F::Output> for Inlined<'_, F, V> {
    #[inline(always)]
    fn run<O: Out<F::Output>>(self, out: &mut O) -> Result<(), Error> {
        F::run(self.input, self.groups, out)
    }
}

/// `F`, inlined or not as `IS_INLINED` says.
pub(crate) struct With<F, const IS_INLINED: bool>(PhantomData<F>);

impl<F: Function, const IS_INLINED: bool> Function for With<F, IS_INLINED> {
    type Input = F::Input;
    type Output = F::Output;
    const IS_INLINED: bool = true;

    #[inline(always)]
    fn run<V: Simd, O: Out<F::Output>>(
        input: Input<'_, V, F::Input>,
        groups: &[Group<'_>],
        out: &mut O,
    ) -> Result<(), Error> {
        if const { IS_INLINED && F::IS_INLINED } {
            F::run(input, groups, out)
        } else {
            out.apart(input.level(), Inlined::<F, V> { input, groups })
        }
    }
}

/// Runs `F`.
#[inline(always)]
pub fn call<F: Function, V: Simd, O: Out<F::Output>>(
    input: Input<'_, V, F::Input>,
    groups: &[Group<'_>],
    out: &mut O,
) -> Result<(), Error> {
    With::<F, true>::run(input, groups, out)
}

/// Runs `F`, which fails only before it writes. Gives 1 if it has no output, and otherwise 0.
#[inline(always)]
pub fn try_call<F: Function, V: Simd, O: Out<F::Output>>(
    input: Input<'_, V, F::Input>,
    groups: &[Group<'_>],
    out: &mut O,
) -> Result<usize, Error> {
    failed(call::<F, V, O>(input, groups, out))
}

/// The same for any `F`. If it has no output, what it wrote is taken back.
#[inline(always)]
pub fn attempt<F: Function, V: Simd, O: Out<F::Output>>(
    input: Input<'_, V, F::Input>,
    groups: &[Group<'_>],
    out: &mut O,
) -> Result<usize, Error> {
    // A level that is meant to be small has one copy for both runs.
    let again = Inlined::<With<F, false>, V> { input, groups };
    if const { V::INLINES } {
        failed(out.attempt(Inlined::<With<F, true>, V> { input, groups }, again))
    } else {
        failed(out.attempt(again, again))
    }
}

#[inline(always)]
fn failed(result: Result<(), Error>) -> Result<usize, Error> {
    match result {
        Ok(()) => Ok(0),
        Err(error) if error.is_outside_domain() => Ok(1),
        Err(error) => Err(error),
    }
}
