//! What may be sent to a chip that may have lost its power at any of the errors so far.
//!
//! Such a chip is shut down, has every LED switched off and has blank patterns. On most chips its
//! PWM page holds garbage. The rules here keep that from showing, and none of them needs more than
//! a page select and two bursts in a row to succeed.
//!
//! A lap of the cursor passes the PWM page, the modes, the on/off bits, the patterns, the
//! configuration and the latch. A rule holds a write back by moving the cursor. Each of those begins a
//! burst of its own, so none can slip through in another's.
//!
//! # The PWM page
//!
//! Garbage shows only once both *gates* are open: the on/off bits, and the configuration that ends
//! shutdown. So between a write to one and a write to the other, the whole PWM page is sent. Errors
//! in the middle of that do not matter. If the power went before the first write, the page is sent
//! after the loss, and if it went later, that gate is shut again.
//!
//! # A breath
//!
//! A repair sends the patterns, B_EN and the latch, without clearing B_EN. So a running breath is left
//! alone, and a lost one starts. B_EN waits for patterns that were sent since the last error, and the
//! latch waits for both. An error after B_EN needs nothing: a loss of power would have cleared it.
//!
//! A start that is cut is made again at once. If that is cut too, the bus may never carry the whole
//! flow, and a `wake` must still finish. So it goes on from where it is, and its B_EN does not wait. The
//! patterns still go before the latch, so blank ones never run, and after the repair the start is made
//! properly.
//!
//! These rules are reached through [`breath`](super::breath), and so only once a breath has been set.

use super::{
    breath::Event,
    map::{ROWS, State, mark, page, slot},
};
use crate::{drivers::paged::kind::Due, values::chip::Pinout};

/// What these rules must remember.
#[derive(Debug)]
pub(super) struct Repair {
    gates: Gates,
    /// The rows of the PWM page that must be marked and sent before the next gate.
    rows_before_gate: u8,
    start: BreathStart,
}

impl Repair {
    pub(super) const NONE: Self =
        Self { gates: Gates::Both, rows_before_gate: 0, start: BreathStart::Done };
}

/// Which gates may be written, once `rows_before_gate` is 0, without sending the PWM page once more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Gates {
    /// No transfer has failed since a round of the repair asked for the page.
    Both,
    OnOff,
    /// As `Config`, but on/off bits wait for it. Or new ones could hold it up for ever.
    ConfigNext,
    Config,
}

/// How far the datasheet's flow is: the patterns, B_EN cleared, B_EN set, and the latch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum BreathStart {
    Done,
    UnderWay,
    /// It was cut after it had begun, and is under way again from the beginning.
    Repeated,
    /// That was cut too, so its first loop may be wrong.
    Broken,
}

// The PWM page.
impl State {
    /// An error may have shut both gates, so either can be the first.
    pub(super) fn doubt_pwm_page(&mut self) {
        if self.extra.repair.gates == Gates::Both {
            self.extra.repair.gates = Gates::OnOff;
        }
    }

    /// The whole PWM page has been marked, and goes before both gates.
    pub(super) fn trust_pwm_page(&mut self) {
        (self.extra.repair.gates, self.extra.repair.rows_before_gate) = (Gates::Both, 0);
    }

    /// A repair is about to open both gates, and has left the PWM page for now.
    pub(super) fn require_pwm_page(&mut self) {
        self.send_pwm_page_before(Gates::Both);
    }

    /// An LED that was switched off must not light in a wake.
    pub(super) fn let_on_off_bits_go_first(&mut self) {
        if self.extra.repair.gates == Gates::ConfigNext {
            self.extra.repair.gates = Gates::Config;
        }
    }

    /// Has the whole PWM page sent before any gate, and `then` those gates admitted.
    fn send_pwm_page_before(&mut self, then: Gates) {
        (self.extra.repair.gates, self.extra.repair.rows_before_gate) = (then, ROWS);
    }

    pub(super) fn admits_gate<C: Pinout>(&mut self, due: &Due) -> bool {
        let first = due.slots.start;
        let is_on_off = slot::ON_OFF.contains(&first);
        let is_config =
            matches!(first, slot::CONFIG_NOT_BREATHING | slot::CONFIG) && self.is_running();
        match self.extra.repair.gates {
            _ if !is_on_off && !is_config => return true,
            _ if self.extra.repair.rows_before_gate > 0 => self.send_rows_first::<C>(),
            Gates::OnOff if is_config => self.send_pwm_page_before(Gates::ConfigNext),
            Gates::ConfigNext if is_config => {
                self.extra.repair.gates = Gates::Config;
                // If this write fails, it is still ahead of any new on/off bits.
                self.skip_to(first);
                return true;
            }
            Gates::ConfigNext if due.moves_cursor && self.is_marked(slot::CONFIG) => {
                // The configuration comes later in the same lap.
                const { assert!(slot::ON_OFF.end <= slot::CONFIG_NOT_BREATHING) };
                self.skip_to(slot::ON_OFF.end);
            }
            Gates::ConfigNext | Gates::Config if is_on_off => {
                self.send_pwm_page_before(Gates::OnOff)
            }
            _ => return true,
        }
        false
    }

    /// Marks the next rows of the PWM page. They are few, so that a new picture gets in between.
    ///
    /// They are sent before a gate is offered again: the cursor passes no mark on that page, even
    /// after an error, and darkening begins with it.
    fn send_rows_first<C: Pinout>(&mut self) {
        const AT_A_TIME: u8 = 4;
        // No step runs on into the mode page.
        const { assert!(ROWS.is_multiple_of(AT_A_TIME)) };
        self.note_same_picture();
        let first = ROWS.saturating_sub(self.extra.repair.rows_before_gate);
        (first..first + AT_A_TIME).for_each(|row| self.mark_row(row, C::COLUMN_BITS));
        self.extra.repair.rows_before_gate =
            self.extra.repair.rows_before_gate.saturating_sub(AT_A_TIME);
        self.send_picture_first();
    }
}

// A breath.
impl State {
    /// Notes that the whole flow has been marked.
    pub(super) fn note_start_marked(&mut self) {
        self.extra.repair.start = BreathStart::UnderWay;
    }

    /// Notes a cut. If the first pattern is still marked, the flow had not begun. So this comes
    /// before the patterns are marked again.
    pub(super) fn break_start(&mut self) {
        match self.extra.repair.start {
            _ if self.is_marked(slot::PATTERNS.start) => {}
            BreathStart::UnderWay => {
                self.tell_breath(Event::Restart);
                self.extra.repair.start = BreathStart::Repeated;
            }
            BreathStart::Repeated => self.extra.repair.start = BreathStart::Broken,
            BreathStart::Done | BreathStart::Broken => {}
        }
    }

    pub(super) fn mark_patterns_for_config(&mut self) {
        if self.is_breathing() && self.is_marked(slot::CONFIG) {
            self.mark(mark::PATTERNS);
        }
    }

    pub(super) fn admits_breath(&mut self, first: usize) -> bool {
        let waits = match first {
            slot::CONFIG => {
                self.extra.repair.start == BreathStart::Done && self.marked(mark::PATTERNS) != 0
            }
            slot::PATTERN_LATCH => self.marked(mark::PATTERNS | mark::CONFIG) != 0,
            _ => false,
        };
        if waits && self.is_breathing() && self.is_running() {
            self.skip_to(first + 1);
            return false;
        }
        true
    }

    pub(super) fn note_latched(&mut self) {
        if self.extra.repair.start != BreathStart::Broken {
            self.extra.repair.start = BreathStart::Done;
        }
    }

    /// It is called when no mark is left, and gives the first slot that it marks.
    pub(super) fn start_broken_breath_again(&mut self) -> Option<usize> {
        if self.extra.repair.start != BreathStart::Broken || self.is_repairing() {
            return None;
        }
        self.extra.repair.start = BreathStart::Done;
        self.tell_breath(Event::Restart);
        self.next_in_turn()
    }

    /// Leaves the marked slots before `slot` of the function page for the next lap.
    fn skip_to(&mut self, slot: usize) {
        self.move_cursor(page::FUNCTION, slot);
    }
}
