//! The way into the runtime, which gives its vectors and its sinks only to a `Transducer`.

use std::any::Any;
use std::cell::Cell;
use std::marker::PhantomData;

use revpeb::__private::{Input, Level, Out, Simd, Tape, write_at_level, write_portably};
use revpeb::{Error, Transducer};

use crate::text::{Contents, Text, Windows};

/// Work for a kernel that reads `I` and writes `W`. It keeps its own results.
pub(crate) trait Call<I: Text + ?Sized, W: Text + ?Sized>: 'static {
    fn call<V: Simd>(
        &mut self,
        whole: Input<'_, V, I>,
        tape: Windows<'_, V, I>,
        out: &mut impl Out<W>,
    ) -> Result<(), Error>;
}

thread_local!(static PENDING: Cell<Option<Box<dyn Any>>> = Cell::default());

struct Entry<C, I: ?Sized, W: ?Sized>(PhantomData<fn(C, &I, &W)>);

impl<C: Call<I, W>, I: Text + ?Sized, W: Text + ?Sized> Transducer for Entry<C, I, W> {
    type Input = I;
    type Output = W;
    const __PADS: bool = false;

    fn __run<V: Simd, O: Out<W>>(input: Input<'_, V, I>, out: &mut O) -> Result<(), Error> {
        let mut pending = PENDING.take().expect("a call");
        let &mut (ref mut call, is_stream, view) =
            pending.downcast_mut::<(C, bool, usize)>().expect("this call");
        let mut whole = input;
        let tape = Windows { simd: input.simd(), word: whole.view_after(0).word, is_stream, view };
        let result = call.call(input, tape, out);
        PENDING.set(Some(pending));
        result
    }
}

/// Makes `call` at `level`, or portably, and gives it back.
pub(crate) fn make<C: Call<I, W>, I: Text + ?Sized, W: Text + ?Sized>(
    call: C,
    level: Option<Level>,
    contents: Contents<'_>,
    output: &mut Vec<u8>,
) -> Result<C, Error> {
    PENDING.set(Some(Box::new((call, contents.window.is_some(), contents.view))));
    let word = I::within(contents.stored);
    match level {
        Some(level) => write_at_level::<Entry<C, I, W>, _>(level, word, output),
        None => write_portably::<Entry<C, I, W>, _>(word, output),
    }?;
    Ok(PENDING.take().expect("a call").downcast::<(C, bool, usize)>().expect("this call").0)
}
