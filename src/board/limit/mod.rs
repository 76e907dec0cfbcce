//! The power limit. It does no I/O: it names the next step, and the flush sends that.
//!
//! A chip's *load* is the sum of the PWM values that it drives, and its *draw* is that times its
//! global current. The *capacity* is the limit, as a draw. What is left of it is the *headroom*.
//!
//! The `ledger` keeps the most that each chip may be drawing, and the `phases` choose steps that keep
//! the sum within the capacity. Chips that have no global current get a `scaled` picture instead.

mod ledger;
mod phases;
mod scaled;

use self::{
    ledger::Ledger,
    phases::{LimitState, highest_current},
    scaled::highest_scale,
};
pub(super) use self::{ledger::Share, phases::TestHeadroom};
use super::{
    chips::{Chips, Record},
    step::{Request, Step},
};
use crate::{
    drivers::paged::{AnyMatrix, kind::Kind},
    values::chip::{Pinout, Shape},
};

type ChipsOf<C, I2C, const CHIPS: usize, M> = Chips<C, I2C, CHIPS, M, <C as Pinout>::Kind>;
type NextStep<Chips, S> = fn(&mut LimitState<Chips>, &mut Chips, Request) -> Step<S>;

pub(super) struct Limit<C, I2C, const CHIPS: usize, M, S: Kind> {
    /// It is a pointer so that a program which sets no limit does not link it.
    next_step: NextStep<Chips<C, I2C, CHIPS, M, S>, S>,
    pub(super) state: LimitState<Chips<C, I2C, CHIPS, M, S>>,
}

impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Limit<C, I2C, CHIPS, M, C::Kind> {
    /// A first limit on `chips`.
    pub(super) fn new(chips: &mut ChipsOf<C, I2C, CHIPS, M>, capacity: u32) -> Self {
        let next_step = match C::Kind::HAS_GLOBAL_CURRENT {
            true => LimitState::next_step,
            false => LimitState::next_scaled_step,
        };
        Self { next_step, state: LimitState::new(Ledger::open(chips, capacity)) }
    }

    pub(super) fn next_step(
        &mut self,
        chips: &mut ChipsOf<C, I2C, CHIPS, M>,
        request: Request,
    ) -> Step<C::Kind> {
        (self.next_step)(&mut self.state, chips, request)
    }

    /// The highest global current at which the canvas fits, on the chips that are ready.
    pub(super) fn highest_current(&self, chips: &ChipsOf<C, I2C, CHIPS, M>) -> u8 {
        let capacity = self.state.capacity();
        if !C::Kind::HAS_GLOBAL_CURRENT {
            return highest_scale(chips, capacity, Record::is_ready);
        }
        let ready =
            chips.iter().enumerate().filter(|(_, (record, driver))| record.is_ready(driver));
        let load = ready.map(|(chip, (_, driver))| chips.canvas.load_on(chip, driver)).sum();
        highest_current(capacity, load)
    }
}

/// What the tests of single steps share. Random calls on a whole panel meet their cases too seldom.
#[cfg(all(test, feature = "sim"))]
#[allow(clippy::unwrap_used, reason = "a test may panic")]
mod fixture {
    use super::{ChipsOf, Ledger, Request};
    use crate::{
        Blocking,
        board::{Grid, Layout, Mono, Panel},
        is31fl3740, layout,
        matrix::{AnyMatrix, Driver, ExternalResistor, Pinout},
        sim::{Bus, Matrix},
    };

    type AtRest<C> = (
        Bus,
        Panel<C, Bus, Mono, 1, Blocking, <C as Pinout>::Kind>,
        Ledger<ChipsOf<C, Bus, 1, Blocking>>,
    );

    pub const QUIET: Request = Request {
        global_current: 200,
        settings_changed: false,
        may_take_picture: false,
        follows_on: false,
    };

    /// A panel at rest under a limit, with its first LED lit, and a ledger that is in force.
    pub fn at_rest<C: AnyMatrix>(layout: Layout<C, Mono, 1>) -> AtRest<C> {
        let (bus, address) = (Bus::new(), crate::address::Address::default());
        Matrix::attach(&bus, C::PART.parse().unwrap(), address).unwrap();
        let mut panel = Panel::new([Driver::new(bus.clone(), address)], layout);
        panel.init(C::Config::default(), &mut bus.clock()).unwrap();
        panel.set_power_limit(ExternalResistor::ohms::<20_000>(), 100);
        panel.set_global_current(200);
        panel.set(0, 255).unwrap();
        panel.flush().unwrap();
        let mut ledger = Ledger::new(panel.limit.as_ref().unwrap().state.capacity());
        let load = panel.chips.drivers[0].highest_load();
        ledger.allow(&mut panel.chips, 200, &[load]);
        (bus, panel, ledger)
    }

    pub fn small() -> AtRest<is31fl3740::Chip> {
        at_rest(layout!(grid: Grid::mono::<is31fl3740::Chip>()))
    }
}
