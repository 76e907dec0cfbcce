//! The experiments on auto-breath. A breath can be seen only by the interrupt at its end.

use embedded_hal::{delay::DelayNs, i2c::I2c};

use super::{
    Answer, Finding, Report,
    locked::{AMPLE_MS, Chip, RUN, STATUS},
    port::Transfer,
};

type Writes<'a> = &'a [(u8, u8)];

const BREATHE: u8 = 0b010;
const BREATH_INTERRUPT: (u8, u8) = (0xF0, 0b100);
const ABM1_FINISHED: u8 = 0b100;

/// One loop of the shortest pattern, which takes 0.42 s.
const PATTERN: Writes = &[(0x02, 0), (0x03, 0), (0x04, 0), (0x05, 1)];
const CONFIGURATION: Writes = &[(0x00, RUN | BREATHE)];
const LATCH: Writes = &[(0x0E, 0)];
/// What the driver sends again after a bus error.
const REPAIR: [(&str, Writes); 3] =
    [("the patterns", PATTERN), ("the configuration", CONFIGURATION), ("0Eh", LATCH)];

/// A time well within the breath. A restart there more than doubles the rest of it.
const MIDWAY_MS: u32 = 250;
const POLL_MS: u32 = 10;
const PATIENCE_MS: u32 = 1500;

pub fn run<I: I2c, D: DelayNs>(chip: &mut Chip<I, D>, report: &mut Report) {
    let ends = chip.rest_of_breath_after(&[]);
    report.add(
        "Does the end of a breath raise its interrupt?",
        "yes",
        ends.clone().map(|rest| Finding::needed(rest.is_some())),
    );
    report.add("And with a shutdown in between?", "nothing", chip.outlasts_shutdown());

    let assumed = "no, for the repair after a bus error";
    report.add(
        "With B_EN still set, do the patterns, the configuration and 0Eh restart or stop a breath?",
        assumed,
        find_cause(ends.clone(), |writes, usual| {
            let rest = chip.rest_of_breath_after(writes)?;
            // A ratio holds on a slow adapter too, where each poll takes longer than is counted.
            Ok(rest.is_none_or(|rest| 2 * rest > 3 * usual))
        }),
    );
    report.add(
        "Do they start a finished one again?",
        assumed,
        find_cause(ends, |writes, _| chip.breathes_again_after(writes)),
    );
}

/// Finds out whether the writes of a repair disturb a breath, and if so which of them. The `trial`
/// gets some writes, and the `usual` time from the middle of a breath to its end.
fn find_cause(
    usual: Transfer<Option<u32>>,
    mut trial: impl FnMut(Writes, u32) -> Transfer<bool>,
) -> Answer {
    let Some(usual) = usual? else {
        return Ok(Finding { text: "cannot tell without the interrupt".into(), differs: false });
    };
    if !trial(&REPAIR.map(|(_, writes)| writes).concat(), usual)? {
        return Ok(Finding::either(false));
    }
    let mut causes = Vec::new();
    for (name, writes) in REPAIR {
        causes.extend(trial(writes, usual)?.then_some(name));
    }
    if causes.is_empty() {
        causes.push("only all three together");
    }
    Ok(Finding { text: format!("yes: {}", causes.join(", ")), differs: true })
}

impl<I: I2c, D: DelayNs> Chip<'_, I, D> {
    /// Starts the pattern on SW1/CS1, by the datasheets' flow.
    fn start_breath(&mut self) -> Transfer {
        self.reset()?;
        for page in [0, 2] {
            self.select(page)?;
            self.port.write(0x00, 0x01)?;
        }
        self.select(3)?;
        let lowest_current = (0x01, 0x01);
        let flow =
            [&[lowest_current, BREATH_INTERRUPT], PATTERN, &[(0x00, RUN)], CONFIGURATION, LATCH];
        self.port.write_each(flow.concat())
    }

    /// Waits for a breath to end, and gives the milliseconds that it took.
    fn wait_for_end(&mut self) -> Transfer<Option<u32>> {
        for polls in 1..=PATIENCE_MS / POLL_MS {
            self.port.delay.delay_ms(POLL_MS);
            if self.port.read(STATUS)? & ABM1_FINISHED != 0 {
                return Ok(Some(polls * POLL_MS));
            }
        }
        Ok(None)
    }

    /// Makes `writes` in the middle of a breath, and gives the milliseconds from there to its end.
    fn rest_of_breath_after(&mut self, writes: Writes) -> Transfer<Option<u32>> {
        self.start_breath()?;
        self.port.delay.delay_ms(MIDWAY_MS);
        self.port.write_each(writes.iter().copied())?;
        self.wait_for_end()
    }

    fn breathes_again_after(&mut self, writes: Writes) -> Transfer<bool> {
        self.start_breath()?;
        self.wait_for_end()?;
        self.port.write_each(writes.iter().copied())?;
        Ok(self.wait_for_end()?.is_some())
    }

    fn outlasts_shutdown(&mut self) -> Answer {
        self.start_breath()?;
        self.port.write(0x00, BREATHE)?;
        self.port.delay.delay_ms(AMPLE_MS);
        self.port.write(0x00, RUN | BREATHE)?;
        Ok(Finding::either(self.wait_for_end()?.is_some()))
    }
}
