//! A flat `match` that rustc 1.95 miscompiles unless `keep` really hides the positions. No generated
//! item is known to depend on that, so this is the test of `keep` itself. The fault needs this
//! very shape: one `match` on a pair does not show it.

use revpeb::__private::keep;

/// `square`, with `!` for the marked letter, then `reverse_each('!')`.
#[inline(never)]
pub fn square_reverse(input: &[u8], output: &mut Vec<u8>) {
    let (mut head, mut pebble, mut state) = (0, 0, 0);
    let end = input.len();
    macro_rules! go {
        ($next:literal, right) => {
            go!($next, if head == end { 0 } else { head + 1 })
        };
        ($next:literal, left) => {
            go!($next, if head == 0 { end } else { head - 1 })
        };
        ($next:literal, $moved:expr) => {
            (head, pebble, state) = (keep($moved), keep(pebble), $next)
        };
    }
    loop {
        match state {
            0 => match input.get(head) {
                None => go!(6, left),
                Some(_) => {
                    pebble = head;
                    go!(1, right)
                }
            },
            1 => match input.get(head) {
                None => go!(2, right),
                Some(_) => go!(1, right),
            },
            2 => match input.get(head) {
                None => go!(3, right),
                Some(_) if head == pebble => go!(4, left),
                Some(_) => go!(2, right),
            },
            3 => match input.get(head) {
                Some(_) if head == pebble => go!(0, right),
                Some(_) => go!(3, right),
                None => return,
            },
            4 => match input.get(head) {
                None => go!(5, left),
                Some(_) if head == pebble => go!(10, right),
                Some(&letter) => {
                    output.push(letter);
                    go!(4, left)
                }
            },
            5 => match input.get(head) {
                Some(_) if head == pebble => go!(6, left),
                Some(_) => go!(5, left),
                None => return,
            },
            6 => match input.get(head) {
                None => go!(8, right),
                Some(_) => {
                    pebble = head;
                    go!(7, left)
                }
            },
            7 => match input.get(head) {
                None => go!(4, left),
                Some(_) => go!(7, left),
            },
            8 => match input.get(head) {
                Some(_) => {
                    pebble = head;
                    go!(9, right)
                }
                None => return,
            },
            9 => match input.get(head) {
                None => go!(10, right),
                Some(_) => go!(9, right),
            },
            10 => match input.get(head) {
                None => go!(11, right),
                Some(_) if head == pebble => {
                    output.push(b'!');
                    go!(2, right)
                }
                Some(_) => go!(10, right),
            },
            11 => match input.get(head) {
                Some(_) if head == pebble => go!(8, right),
                Some(_) => go!(11, right),
                None => return,
            },
            _ => unreachable!(),
        }
    }
}
