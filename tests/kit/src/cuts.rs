//! Compares a feed with `write`, on many cuts of one input.

use revpeb::{Error, ErrorKind};

use crate::Rng;
use crate::case::{Case, ROOM};

/// An input up to this long is cut in every way.
const SHORT: usize = 8;

/// For each cut, the places at which pieces end.
fn cuts(length: usize) -> Vec<Vec<usize>> {
    if length <= SHORT {
        let places = |set: usize| (0..length).filter(|place| set >> place & 1 == 1).collect();
        return (0..1 << length).map(places).collect();
    }
    let rng = &mut Rng::with_seed(length as u64);
    let mut random = |longest: usize| {
        let next = |at: &usize| Some(at + rng.usize(..=longest)).filter(|&next| next <= length);
        std::iter::successors(Some(0), next).collect()
    };
    let mut cuts = Vec::from([3, 10, 40, 200, length].map(&mut random));
    cuts.extend([Vec::new(), (1..length).collect()]);
    cuts.extend((1..length).step_by(length.div_ceil(40)).map(|place| vec![place]));
    cuts
}

/// Does nothing unless the item is streaming. With `is_placed`, a reject has to be where `write` has it.
pub(crate) fn check_feed(case: &Case, input: &[u8], is_placed: bool, context: &str) {
    let Some(feed) = case.feed else { return };
    let mut whole = Vec::new();
    let expected = case.write[0](input, &mut whole);
    let view = |result: Result<(), Error>| {
        result.map_err(|error| match is_placed {
            true => (error.kind(), error.offset()),
            false => (ErrorKind::Rejected, 0),
        })
    };
    for cut in cuts(input.len()) {
        let ends = || cut.iter().copied().chain([input.len()]);
        let pieces = [0].into_iter().chain(ends()).zip(ends());
        let pieces: Vec<_> = pieces.map(|(start, end)| &input[start..end]).collect();
        let mut output = Vec::new();
        let result = feed(&pieces, &mut output);
        // A later stage may have to hold back many times the input.
        if input.len() > ROOM / 200
            && result.is_err_and(|error| error.kind() == ErrorKind::RoomFull)
        {
            continue;
        }
        assert_eq!(view(result), view(expected), "{context}, cut at {cut:?}");
        match result {
            Ok(()) => assert!(
                output == whole,
                "{context}, cut at {cut:?}: got \"{}\", expected \"{}\"",
                output.escape_ascii(),
                whole.escape_ascii()
            ),
            Err(error) => {
                assert_ne!(error.kind(), ErrorKind::RoomFull, "{context}, cut at {cut:?}");
                assert!(error.offset() <= input.len(), "{context}, cut at {cut:?}");
            }
        }
    }
}
