//! What only the IS31FL3731 does: its registers, and which frame it shows at what time.

use core::time::Duration;

use super::{chip::Chip, dot::Dot};
use crate::sim::Rule;

const FUNCTION_PAGE: u8 = 0x0B;
const INTB_LOW_TIME: Duration = Duration::from_millis(7);

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Picture,
    AutoPlay,
    AudioPlay,
}

/// What time and sound make of the frames just now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Playback {
    frame: u8,
    fade: f64,
    audio: u8,
    /// Whether the LEDs that blink are dark.
    blinks_off: bool,
    is_playing: bool,
}

impl Chip {
    pub(super) fn frame_function(&self, register: usize) -> u8 {
        self.memory.pages[usize::from(FUNCTION_PAGE)][register]
    }

    /// Returns whether the value is legal.
    pub(super) fn write_frame_chip(
        &mut self,
        page: u8,
        register: u8,
        value: u8,
    ) -> Result<bool, Rule> {
        let bits: u8 = match (page, register) {
            (0..8, 0x00..=0xB3) | (FUNCTION_PAGE, 0x04 | 0x0C) => 0xFF,
            (FUNCTION_PAGE, 0x00 | 0x0B) => 0b0001_1111,
            (FUNCTION_PAGE, 0x01) => 0b0000_0111,
            (FUNCTION_PAGE, 0x02 | 0x08) => 0b0111_0111,
            (FUNCTION_PAGE, 0x03) => 0b0011_1111,
            (FUNCTION_PAGE, 0x05) => 0b0010_1111,
            (FUNCTION_PAGE, 0x06 | 0x0A) => 0b0000_0001,
            (FUNCTION_PAGE, 0x09) => 0b0001_0111,
            // Not in the datasheet, but QMK writes it on real boards.
            (FUNCTION_PAGE, 0xC2) => 0b0001_0000,
            _ => return Err(Rule::NotWritable(register)),
        };
        let mode = self.mode();
        self.memory.pages[usize::from(page)][usize::from(register)] = value;
        if self.mode() != mode {
            (self.memory.player.elapsed, self.memory.player.has_ended) = (Duration::ZERO, false);
        }
        Ok(value & !bits == 0)
    }

    pub(super) fn read_frame_chip(&mut self, register: u8) -> Result<u8, Rule> {
        let page = self.port.page.ok_or(Rule::PageUnknown(register))?;
        let value = self.memory.pages[usize::from(page)][usize::from(register)];
        match (page, register) {
            (0..8, 0x00..=0xB3) if !self.is_running() => Ok(value),
            (FUNCTION_PAGE, 0x04) => Ok(!value),
            (FUNCTION_PAGE, 0x07) => {
                let has_ended = core::mem::take(&mut self.memory.player.interrupt_bit);
                Ok(u8::from(has_ended) << 4 | self.shown_frame())
            }
            (FUNCTION_PAGE, 0x00..=0x0C) => Ok(value),
            _ => Err(Rule::NotReadable(register)),
        }
    }

    fn mode(&self) -> Mode {
        match self.frame_function(0x00) >> 3 & 0b11 {
            0b00 => Mode::Picture,
            0b01 => Mode::AutoPlay,
            _ => Mode::AudioPlay,
        }
    }

    /// The microseconds for which a frame fades in, stays, fades out, and is dark.
    fn phases(&self) -> [u64; 4] {
        let [delay, fades, breath] = [0x03, 0x08, 0x09].map(|at| self.frame_function(at));
        let stays = 11_000 * if delay % 64 == 0 { 64 } else { u64::from(delay % 64) };
        if breath & 0x10 == 0 || self.mode() == Mode::AudioPlay {
            return [0, stays, 0, 0];
        }
        [26_000 << (fades & 7), stays, 26_000 << (fades >> 4 & 7), 3_500 << (breath & 7)]
    }

    fn frames_played(&self) -> u64 {
        match self.frame_function(0x02) & 7 {
            0 => 8,
            frames => frames.into(),
        }
    }

    fn is_playing(&self) -> bool {
        self.mode() == Mode::AutoPlay && self.is_running() && !self.memory.player.has_ended
    }

    /// The time that a movie has left to run, if it has an end.
    fn time_left(&self) -> Option<Duration> {
        let loops = u64::from(self.frame_function(0x02) >> 4 & 7);
        let whole = loops * self.frames_played() * self.phases().iter().sum::<u64>();
        (self.is_playing() && loops > 0)
            .then(|| Duration::from_micros(whole).saturating_sub(self.memory.player.elapsed))
    }

    pub(super) fn next_player_event(&self) -> Option<Duration> {
        let end = self.time_left().map(|left| self.now + left);
        end.into_iter().chain(self.memory.player.releases_intb).min()
    }

    /// Moves on to `time`. Nothing is due before it.
    pub(super) fn play_until(&mut self, time: Duration) {
        if self.is_running() {
            self.memory.player.elapsed += time - self.now;
        }
        self.now = time;
        let has_ended = self.time_left() == Some(Duration::ZERO);
        let player = &mut self.memory.player;
        player.releases_intb.take_if(|due| *due <= time);
        if has_ended {
            (player.has_ended, player.interrupt_bit) = (true, true);
            player.releases_intb = Some(time + INTB_LOW_TIME);
        }
    }

    fn micros_played(&self) -> u64 {
        self.memory.player.elapsed.as_micros() as u64
    }

    fn shown_frame(&self) -> u8 {
        let frames_on = match self.mode() {
            Mode::Picture => return self.frame_function(0x01) & 7,
            Mode::AudioPlay => return self.audio_level / 32,
            Mode::AutoPlay if self.memory.player.has_ended => self.frames_played(),
            Mode::AutoPlay => {
                self.micros_played() / self.phases().iter().sum::<u64>() % self.frames_played()
            }
        };
        (self.frame_function(0x00) % 8 + frames_on as u8) % 8
    }

    /// How far the breath has faded the frame in, from 0 to 1.
    fn fade(&self) -> f64 {
        let [rise, stay, fall, dark] = self.phases().map(|micros| micros as f64);
        let at = self.micros_played() as f64 % (rise + stay + fall + dark);
        let part = match at {
            _ if at < rise => at / rise,
            _ if at < rise + stay => 1.0,
            _ => ((rise + stay + fall - at) / fall).max(0.0),
        };
        part * part
    }

    /// The microseconds of one blink, unless blinking is off.
    fn blink_period(&self) -> Option<u64> {
        let options = self.frame_function(0x05);
        Some(270_000 * u64::from(options & 7)).filter(|&period| period > 0 && options & 0x08 != 0)
    }

    pub(super) fn playback(&self) -> Playback {
        let is_second_half = |period| 2 * (self.micros_played() % period) >= period;
        Playback {
            frame: self.shown_frame(),
            fade: self.fade(),
            audio: if self.frame_function(0x06) & 1 == 1 { self.audio_level } else { 255 },
            blinks_off: self.blink_period().is_some_and(is_second_half),
            is_playing: self.is_playing(),
        }
    }

    /// When the frame, the fade or the blink next turns, and before that its last microsecond, since
    /// a jump may cut a fade short.
    pub(super) fn next_playback_turn(&self) -> Option<Duration> {
        let [rise, stay, fall, dark] = self.phases();
        let (played, cycle) = (self.micros_played(), rise + stay + fall + dark);
        let phase_ends = [rise, rise + stay, rise + stay + fall, cycle];
        let to_phase_end = phase_ends
            .into_iter()
            .find(|&end| end > played % cycle)
            .filter(|_| self.is_playing() || rise > 0)
            .map(|end| end - played % cycle);
        let to_blink = self.blink_period().map(|period| period / 2 - played % (period / 2));
        let micros = to_phase_end.into_iter().chain(to_blink).min()?;
        self.is_running().then(|| self.now + Duration::from_micros((micros - 1).max(1)))
    }

    /// The frames of a movie that is playing, and the one after them if it will stop there.
    pub(super) fn frames_to_come(&self) -> impl Iterator<Item = u8> {
        let count = match self.description.has_frames && self.is_playing() {
            true => self.frames_played() as u8 + u8::from(self.time_left().is_some()),
            false => 0,
        };
        (0..count).map(|later| (self.frame_function(0x00) % 8 + later) % 8)
    }

    /// The bit of `dot` in the table of `frame` that begins at the register `first`.
    fn frame_bit(&self, dot: &Dot, frame: u8, first: usize) -> bool {
        let (y, x) = (usize::from(dot.pins.0 - 1), usize::from(dot.pins.1 - 1));
        self.memory.pages[usize::from(frame)][first + 2 * y + x / 8] >> (x % 8) & 1 == 1
    }

    /// The PWM value of `dot` in `frame`, before blinking, breathing and audio.
    pub(super) fn frame_pwm(&self, dot: &Dot, frame: u8) -> u8 {
        let intensities = if self.frame_function(0x05) & 0x20 == 0 { frame } else { 0 };
        let pwm = self.memory.pages[usize::from(intensities)][usize::from(dot.registers[0])];
        pwm * u8::from(self.frame_bit(dot, frame, 0x00))
    }

    /// The PWM value with which the chip drives `dot`. Its `peak` is that of blinking, breathing and
    /// audio.
    pub(super) fn frame_drive(&self, dot: &Dot, peak: bool) -> u8 {
        if peak {
            return self.frame_pwm(dot, self.shown_frame());
        }
        let Playback { frame, fade, audio, blinks_off, .. } = self.playback();
        if blinks_off && self.frame_bit(dot, frame, 0x12) {
            return 0;
        }
        (f64::from(self.frame_pwm(dot, frame)) * fade * f64::from(audio) / 255.0) as u8
    }
}
