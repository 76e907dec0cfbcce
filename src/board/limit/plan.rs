//! The choice of a global current, as plain arithmetic.

/// What the chips draw and want. A *draw* is a load times a global current.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Survey {
    /// The highest load of the chips that answer, on the way to what their drivers hold.
    pub(super) held: u32,
    /// The load of the new picture, on all chips that are not silent.
    pub(super) wanted: u32,
    /// The highest global current that a chip which answers may hold.
    pub(super) highest_current: u8,
    /// The draw of silent chips and of tests, which the picture must do without.
    pub(super) reserved: u32,
    /// The draw of chips that failed in another way. They are expected back, so the others wait
    /// for their room and do not dim.
    pub(super) awaited: u32,
}

/// What the plan is for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    pub(super) capacity: u32,
    pub(super) at_most: u8,
    /// A global current at which all is safe for as long as nothing is sent but dimming. `None` if
    /// there is none, or if dimming has done what it can.
    pub(super) safe_to_dim: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Plan {
    /// The global current of the new picture.
    pub(super) target: u8,
    /// That of this pass.
    pub(super) level: u8,
    /// Whether chips above the `level` must be brought down before anything else is sent.
    pub(super) lowers_first: bool,
    /// The highest that a chip may hold during this pass.
    pub(super) highest: u8,
    /// By how much the draw may rise. `None` if the pass must only dim.
    pub(super) room: Option<u32>,
}

pub(super) fn plan(survey: &Survey, request: Request) -> Plan {
    let for_picture = request.capacity.saturating_sub(survey.reserved);
    let available = for_picture.saturating_sub(survey.awaited);
    let target = highest_current(for_picture, survey.wanted).min(request.at_most);
    let level = highest_current(available, survey.held).min(target);

    let steady = request.safe_to_dim.map_or(0, |current| current.min(target));
    let (level, only_dims) = (level.max(steady), level < steady);
    // Left in its turn, a lower current costs no page select of its own.
    let highest = survey.highest_current.max(level);
    let may_wait = (survey.held + survey.wanted) * u32::from(highest) <= available;
    Plan {
        target,
        level,
        lowers_first: highest > level && !may_wait,
        highest,
        room: (!only_dims).then_some(available.saturating_sub(survey.held * u32::from(highest))),
    }
}

/// The highest global current at which `load` is within `capacity`.
#[inline(never)]
pub(super) fn highest_current(capacity: u32, load: u32) -> u8 {
    // Bit by bit, since Cortex-M0 cannot divide.
    let (mut current, mut bit) = (0, 0x80);
    while bit > 0 {
        if (current | bit) * load <= capacity {
            current |= bit;
        }
        bit >>= 1;
    }
    current as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A capacity of 100,000, on chips that are at `current`. The room is given as a load.
    fn planned(held: u32, wanted: u32, current: u8, may_dim: bool) -> (u8, bool, Option<u32>) {
        let survey = Survey { held, wanted, highest_current: current, ..Survey::default() };
        let safe_to_dim = may_dim.then_some(current);
        let plan = plan(&survey, Request { capacity: 100_000, at_most: 200, safe_to_dim });
        (plan.level, plan.lowers_first, plan.room.map(|draw| draw / u32::from(plan.highest)))
    }

    #[test]
    fn a_picture_that_fits_keeps_the_current() {
        assert_eq!(planned(400, 450, 200, true), (200, false, Some(100)));
    }

    #[test]
    fn a_brighter_picture_lowers_it_first_and_then_has_its_room() {
        assert_eq!(planned(400, 1000, 200, true), (100, true, Some(100)));
        assert_eq!(planned(400, 1000, 100, true), (100, false, Some(600)));
    }

    #[test]
    fn a_darker_picture_raises_it_only_once_it_is_there() {
        assert_eq!(planned(1000, 800, 100, true), (100, false, Some(0)));
        assert_eq!(planned(800, 800, 100, true), (125, false, Some(0)));
    }

    #[test]
    fn what_cannot_be_taken_in_part_waits_for_a_dimming_pass() {
        assert_eq!(planned(2000, 1000, 100, true), (100, false, None));
        assert_eq!(planned(2000, 1000, 100, false), (50, true, Some(0)));
    }

    #[test]
    fn only_a_silent_chip_makes_the_others_dim() {
        let request = Request { capacity: 100_000, at_most: 255, safe_to_dim: Some(100) };
        let survey = Survey { held: 500, wanted: 1000, highest_current: 100, ..Survey::default() };
        let levels = [Survey { awaited: 50_000, ..survey }, Survey { reserved: 50_000, ..survey }];
        assert_eq!(levels.map(|survey| plan(&survey, request).level), [100, 50]);
    }
}
