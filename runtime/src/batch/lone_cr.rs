//! Notices an input whose lines end in a lone CR, and which is therefore taken as one line.

/// Looks before the first LF and after the last. That finds such a file, even with a header or a
/// last newline added, and costs nothing on the lines between, where a CR is likelier to be data.
#[derive(Default)]
pub(crate) struct LoneCr {
    is_past_first_line: bool,
    /// Whether there is a CR after the last LF so far.
    is_in_tail: bool,
    is_found: bool,
}

impl LoneCr {
    pub(crate) fn is_found(&self) -> bool {
        self.is_found
    }

    /// Takes the result of one read, so an empty one is the end.
    pub(crate) fn see(&mut self, bytes: &[u8]) {
        let is_lf = |&byte: &u8| byte == b'\n';
        // On a long line, `contains` is far faster than a search for the place.
        let has_lf = bytes.contains(&b'\n');
        let (head, tail) = if has_lf {
            let mut lines = bytes.split(is_lf);
            (lines.next().unwrap_or(bytes), lines.next_back().unwrap_or(bytes))
        } else {
            (bytes, bytes)
        };
        self.is_found |= match head.split_last() {
            Some((_, before_last)) if !self.is_past_first_line => {
                self.is_in_tail || before_last.contains(&b'\r')
            }
            _ => self.is_in_tail && bytes.is_empty(),
        };
        self.is_past_first_line |= has_lf;
        self.is_in_tail = (self.is_in_tail && !has_lf) || tail.contains(&b'\r');
    }
}

#[cfg(test)]
mod tests {
    use std::string::String;

    use super::LoneCr;

    #[test]
    fn every_short_input_in_reads_of_every_size() {
        for (length, number) in (0..7).flat_map(|n| (0..3usize.pow(n)).map(move |k| (n, k))) {
            let letter = |place| ['a', '\r', '\n'][number / 3usize.pow(place) % 3];
            let text: String = (0..length).map(letter).collect();
            let ends = [text.lines().next(), text.rsplit('\n').next()];
            let expected = ends.into_iter().flatten().any(|line| line.contains('\r'));
            for size in 1..7 {
                let mut lone_cr = LoneCr::default();
                text.as_bytes().chunks(size).chain([&[][..]]).for_each(|read| lone_cr.see(read));
                assert_eq!(lone_cr.is_found(), expected, "{text:?} by {size}");
            }
        }
    }
}
