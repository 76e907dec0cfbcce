//! The experiments on the IS31FL3731. Every LED is switched off throughout.

use embedded_hal::{delay::DelayNs, i2c::I2c};

use super::{
    Answer, Finding, Report,
    port::{Port, Transfer},
};

const FUNCTION_PAGE: (u8, u8) = (0xFD, 0x0B);
const SHUT_DOWN: (u8, u8) = (0x0A, 0);
const PICTURE_MODE: (u8, u8) = (0x00, 0);
const PLAY_FROM_FRAME_6: (u8, u8) = (0x00, 0b01_110);
const FINISHED: u8 = 0x10;

pub fn run<I: I2c, D: DelayNs>(port: &mut Port<I, D>, report: &mut Report) -> Transfer {
    report.add("Does a setting read back?", "yes, for `check_power`", setting_reads_back(port));
    report.add("Do reads auto-increment?", "nothing", reads_increment(port));
    let question = "Does a movie of the last two frames end on the first frame?";
    let ending = play_once(port).map(|state| Finding::needed(state == FINISHED));
    report.add(question, "yes, since the picture is there", ending);
    let again = replays(port, &[PLAY_FROM_FRAME_6]).map(Finding::either);
    report.add("Does it play again if its mode is written again?", "nothing", again);
    let again = replays(port, &[PICTURE_MODE, PLAY_FROM_FRAME_6]).map(Finding::needed);
    report.add("Does it play again after a moment in picture mode?", "yes", again);
    port.write_each([FUNCTION_PAGE, SHUT_DOWN, PICTURE_MODE])
}

fn setting_reads_back<I: I2c, D: DelayNs>(port: &mut Port<I, D>) -> Answer {
    port.write_each([FUNCTION_PAGE, SHUT_DOWN, (0x0C, 0x5A)])?;
    Ok(Finding::needed(port.read(0x0C)? == 0x5A))
}

fn reads_increment<I: I2c, D: DelayNs>(port: &mut Port<I, D>) -> Answer {
    port.write_each([FUNCTION_PAGE, SHUT_DOWN, (0xFD, 0), (0x24, 0x11), (0x25, 0x22)])?;
    port.reads_increment(0x24..0x26)
}

/// Returns the frame state at the end.
fn play_once<I: I2c, D: DelayNs>(port: &mut Port<I, D>) -> Transfer<u8> {
    port.write_each([FUNCTION_PAGE, SHUT_DOWN, PICTURE_MODE])?;
    for frame in 0..8 {
        port.write(0xFD, frame)?;
        port.write_each((0x00..0x12).map(|switches| (switches, 0)))?;
    }
    // One loop of two frames, 11 ms each, with no breath.
    port.write_each([FUNCTION_PAGE, (0x02, 0x12), (0x03, 1), (0x09, 0), (0x0A, 1)])?;
    state_after(port, &[PLAY_FROM_FRAME_6])
}

fn replays<I: I2c, D: DelayNs>(port: &mut Port<I, D>, writes: &[(u8, u8)]) -> Transfer<bool> {
    play_once(port)?;
    Ok(state_after(port, writes)? & FINISHED != 0)
}

fn state_after<I: I2c, D: DelayNs>(port: &mut Port<I, D>, writes: &[(u8, u8)]) -> Transfer<u8> {
    // Reading it clears the mark of an earlier end.
    port.read(0x07)?;
    port.write_each(writes.iter().copied())?;
    port.delay.delay_ms(200);
    port.read(0x07)
}
