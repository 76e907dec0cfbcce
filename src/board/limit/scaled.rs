//! The limit on chips that have no global current. Their drivers scale the picture instead.

use super::{
    ChipsOf,
    ledger::{FULL_SCALE, Ledger},
    phases::{Phase, highest_current},
};
use crate::{
    board::{
        chips::{DriverOf, RecordOf},
        step::Request,
    },
    drivers::paged::{AnyMatrix, Driver},
    registers::Contact,
    storage::Array,
    words::{nonzero_tops, pair_sums, total, words},
};

/// The highest scale at which the canvas of the chips that count is within `capacity`.
pub(super) fn highest_scale<C: AnyMatrix, I2C, const CHIPS: usize, M>(
    chips: &ChipsOf<C, I2C, CHIPS, M>,
    capacity: u32,
    counts: impl Fn(&RecordOf<C>, &DriverOf<C, I2C, M>) -> bool,
) -> u8 {
    let (mut load, mut lit) = (0, 0);
    for (chip, (record, driver)) in chips.iter().enumerate() {
        if let Some(picture) = chips.canvas.picture(chip)
            && counts(record, driver)
        {
            let lit_in_each_byte = words(picture.items()).map(|word| nonzero_tops(word) >> 7).sum();
            lit += total(pair_sums(lit_in_each_byte));
            load += chips.canvas.load_on(chip, driver);
        }
    }
    if load * FULL_SCALE <= capacity {
        return u8::MAX;
    }
    // Rounding can add a step to each channel that is lit.
    highest_current(capacity.saturating_sub(lit * (FULL_SCALE - 1)), load)
}

/// Gives the drivers the canvas, at the highest scale at which all of it fits. What gets brighter
/// is granted out of the headroom that the old picture leaves, and the rest waits for another pass.
///
/// Returns the phase in which that is to be sent.
pub(super) fn plan_pass<C: AnyMatrix, I2C, const CHIPS: usize, M>(
    ledger: &mut Ledger<ChipsOf<C, I2C, CHIPS, M>>,
    chips: &mut ChipsOf<C, I2C, CHIPS, M>,
    request: Request,
) -> Phase {
    let (drawn, reserved) = ledger.allow_scaled(chips);
    // A chip that is dark may hold a picture of an older limit, which must fall before it is seen.
    let must_darken = drawn > ledger.capacity() && chips.drivers.iter().any(Driver::may_uncover);
    if !request.may_take_picture && !must_darken {
        // New settings may need another scale, which comes with the next picture.
        return Phase::Sending { is_last: false };
    }
    let for_picture = ledger.capacity().saturating_sub(reserved);
    let scale = highest_scale(chips, for_picture, |record, driver| {
        !record.share.is_dark() && driver.contact() < Contact::Unreachable
    });
    let headroom = ledger.capacity().saturating_sub(drawn);
    ledger.give_pictures(chips, Some(headroom), scale.min(request.global_current));
    if must_darken { Phase::PictureFirst } else { Phase::Sending { is_last: true } }
}
