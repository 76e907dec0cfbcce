//! The choice of a global current, as plain arithmetic.

/// What the chips draw and want. A *draw* is a load times a global current.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Survey {
    /// The highest load of the chips that are ready, on the way to what their drivers hold.
    pub(super) held: u32,
    /// The load of the new picture, on all chips but those that are unreachable.
    pub(super) wanted: u32,
    /// The highest global current that a chip which is ready may hold.
    pub(super) highest_current: u8,
    /// The draw of unreachable chips and of open/short tests. The picture must do without it.
    pub(super) reserved: u32,
    /// The draw of chips that have failed only once. The others wait for them, and do not dim.
    pub(super) expected_back: u32,
    /// Whether some of `reserved` is for a test, and so will soon be free again.
    pub(super) is_testing: bool,
}

/// What the plan is for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    pub(super) capacity: u32,
    /// The highest global current to choose.
    pub(super) at_most: u8,
    /// A global current at which all is safe for as long as only what darkens is sent. It is `None`
    /// if there is none, or if darkening has done what it can.
    pub(super) safe_to_darken: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Plan {
    /// The global current of the new picture.
    pub(super) target: u8,
    /// The global current of this pass, which is lower if the old picture does not fit at `target`.
    pub(super) level: u8,
    /// Whether chips above the `level` must be brought down before anything else is sent.
    pub(super) lowers_first: bool,
    /// The highest global current that a chip may hold during this pass.
    pub(super) highest: u8,
    /// By how much the draw may rise. It is `None` if the pass must only darken.
    pub(super) headroom: Option<u32>,
}

impl Plan {
    /// Whether no other pass need follow, if the global current is to end at `final_level`.
    pub(super) fn is_last(&self, survey: &Survey, final_level: u8) -> bool {
        self.level == final_level && self.headroom.is_some() && !survey.is_testing
    }
}

pub(super) fn plan(survey: &Survey, goal: Goal) -> Plan {
    let for_picture = goal.capacity.saturating_sub(survey.reserved);
    let available = for_picture.saturating_sub(survey.expected_back);
    let target = highest_current(for_picture, survey.wanted).min(goal.at_most);
    let fitting = highest_current(available, survey.held).min(target);

    // Going below both the old current and the new one would make steady LEDs dip.
    let steady = goal.safe_to_darken.map_or(0, |current| current.min(target));
    let (level, only_darkens) = (fitting.max(steady), fitting < steady);

    // If both pictures fit together, a lower current goes in its turn, and saves a page select.
    let highest = survey.highest_current.max(level);
    let may_wait = (survey.held + survey.wanted) * u32::from(highest) <= available;
    let headroom = available.saturating_sub(survey.held * u32::from(highest));
    Plan {
        target,
        level,
        lowers_first: highest > level && !may_wait,
        highest,
        headroom: (!only_darkens).then_some(headroom),
    }
}

/// The highest global current at which `load` is within `capacity`.
pub(super) fn highest_current(capacity: u32, load: u32) -> u8 {
    // It goes bit by bit, since Cortex-M0 cannot divide.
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

    /// A capacity of 100,000, on chips that are at `current`. The headroom is given as a load.
    fn planned(held: u32, wanted: u32, current: u8, may_darken: bool) -> (u8, bool, Option<u32>) {
        let survey = Survey { held, wanted, highest_current: current, ..Survey::default() };
        let safe_to_darken = may_darken.then_some(current);
        let plan = plan(&survey, Goal { capacity: 100_000, at_most: 200, safe_to_darken });
        (plan.level, plan.lowers_first, plan.headroom.map(|draw| draw / u32::from(plan.highest)))
    }

    #[test]
    fn a_picture_that_fits_keeps_the_current() {
        assert_eq!(planned(400, 450, 200, true), (200, false, Some(100)));
    }

    #[test]
    fn a_brighter_picture_lowers_it_first_and_then_has_its_headroom() {
        assert_eq!(planned(400, 1000, 200, true), (100, true, Some(100)));
        assert_eq!(planned(400, 1000, 100, true), (100, false, Some(600)));
    }

    #[test]
    fn a_darker_picture_raises_it_only_once_it_is_there() {
        assert_eq!(planned(1000, 800, 100, true), (100, false, Some(0)));
        assert_eq!(planned(800, 800, 100, true), (125, false, Some(0)));
    }

    #[test]
    fn what_cannot_be_taken_in_part_waits_for_a_darkening_pass() {
        assert_eq!(planned(2000, 1000, 100, true), (100, false, None));
        assert_eq!(planned(2000, 1000, 100, false), (50, true, Some(0)));
    }

    #[test]
    fn a_lower_current_waits_its_turn_if_both_pictures_fit_together() {
        assert_eq!(planned(100, 100, 255, true), (200, false, Some(292)));
    }

    #[test]
    fn a_pass_that_only_darkens_or_makes_way_for_a_test_is_not_the_last() {
        let (survey, goal) =
            (Survey::default(), Goal { capacity: 1, at_most: 9, safe_to_darken: None });
        let plan = plan(&survey, goal);
        assert!(plan.is_last(&survey, 9));
        assert!(!plan.is_last(&Survey { is_testing: true, ..survey }, 9));
        assert!(!Plan { headroom: None, ..plan }.is_last(&survey, 9));
    }

    #[test]
    fn only_an_unreachable_chip_makes_the_others_dim() {
        let goal = Goal { capacity: 100_000, at_most: 255, safe_to_darken: Some(100) };
        let survey = Survey { held: 500, wanted: 1000, highest_current: 100, ..Survey::default() };
        let levels =
            [Survey { expected_back: 50_000, ..survey }, Survey { reserved: 50_000, ..survey }];
        assert_eq!(levels.map(|survey| plan(&survey, goal).level), [100, 50]);
    }
}
