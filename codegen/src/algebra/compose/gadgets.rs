//! The walks by which the product pushes and pops a frame.
//!
//! A pebble can only be dropped or lifted under the head, so the head goes round the tape to each
//! in turn. Every walk also avoids the pebble that it set out from, which makes it reversible.

use super::frames::Frames;
use super::product::{Key, Phase, Product};
use crate::algebra::Error;
use crate::machine::{Action, Guard, StateId, Transition};

impl Product<'_> {
    /// The first action of a drop: with a pebble on the head, what `f` has down becomes the frame.
    pub(super) fn start_dropping(&self, key: &Key) -> (Action, Key) {
        let head = key.frames.push(self.f, key.f).depth();
        (Action::Drop(head), key.with(Phase::Dropping(0), key.f, key.g))
    }

    /// Copies the frame's next pebble for `f` to go on with, or else returns to the saved head.
    pub(super) fn go_on_dropping(
        &mut self,
        source: StateId,
        key: &Key,
        done: usize,
    ) -> Result<(), Error> {
        let pushed = key.frames.push(self.f, key.f);
        let (top, goal) = (pushed.depth() + done, key.frames.depth() + done + 1);
        self.walk(source, key, top, goal)?;
        if goal == pushed.depth() {
            return self.leave(source, key, &pushed, |action| matches!(action, Action::Drop(_)));
        }
        let copy = self.anywhere(source).when(Guard::at(goal)).doing(Action::Drop(top + 1));
        self.add(source, copy, &key.with(Phase::Dropping(done + 1), key.f, key.g))
    }

    /// Lifts the copies from the top down, then the saved head, which leaves the frame to `f`.
    pub(super) fn go_on_lifting(
        &mut self,
        source: StateId,
        key: &Key,
        done: usize,
    ) -> Result<(), Error> {
        let (depth, copies) = (key.frames.depth(), self.f.state(key.f).height);
        if done > copies {
            // The state of `f` fixes its height, so no two frames can share this exit.
            let popped = key.frames.pop();
            return self.leave(source, key, &popped, |action| matches!(action, Action::Lift(_)));
        }
        let top = depth + copies - done;
        self.walk(source, key, depth - done, top)?;
        let on_original = if done < copies { Guard::at(depth - done - 1) } else { Guard::always() };
        let lift = self.anywhere(source).when(on_original).doing(Action::Lift(top));
        self.add(source, lift, &key.with(Phase::Lifting(done + 1), key.f, key.g))
    }

    /// A transition on every input letter, even those that `f` never reads.
    fn anywhere(&self, source: StateId) -> Transition {
        Transition::new(self.f.tape.clone(), source)
    }

    fn walk(&mut self, source: StateId, key: &Key, from: usize, to: usize) -> Result<(), Error> {
        let between = Guard::not_at(from).and(&Guard::not_at(to));
        self.add(source, self.anywhere(source).when(between), key)
    }

    /// Ends a gadget: finds again the transition of `g` that began it, and enters its target.
    fn leave(
        &mut self,
        source: StateId,
        key: &Key,
        frames: &Frames,
        began: fn(Action) -> bool,
    ) -> Result<(), Error> {
        let (f, g) = (self.f, self.g);
        for step in f.outgoing(key.f) {
            for reader in g.transitions(key.g).iter().filter(|reader| began(reader.action)) {
                let Some((reads, _)) = step.feed(reader) else { continue };
                let target =
                    Key { phase: Phase::Sync, f: key.f, g: reader.target, frames: frames.clone() };
                for guard in self.both(frames, step, &reader.after()) {
                    self.add(source, Transition::new(reads.clone(), source).when(guard), &target)?;
                }
            }
        }
        Ok(())
    }
}
