//! The registers of a simulated IS31FL3196A, and what its outputs do as time passes.

use core::{array, time::Duration};

use super::breath::{Breath, Moment, Period};
use crate::sim::{
    Rule,
    device::{Device, Input, Socket, noise},
};

const QUIET_TIME: Duration = Duration::from_micros(10);

const DEFAULTS: [u8; 256] = {
    let mut registers = [0; 256];
    registers[0x01] = 0b0111_0111;
    registers
};

/// The bits of a register that may be set, if there is such a register.
fn writable_bits(register: u8) -> Option<u8> {
    Some(match register {
        0x00 => 0b0000_0001,
        0x01 => 0b0111_0111,
        0x03 => 0b0011_0111,
        0x04 | 0x1A | 0x1B => 0b1111_0111,
        0x05 => 0b0011_0011,
        0x06 => 0b0001_0111,
        0x07..=0x0C => 0b1111_1111,
        0x11..=0x16 | 0x1D..=0x22 => 0b0011_1111,
        0x10 | 0x26 | 0xFF => 0,
        _ => return None,
    })
}

/// What the next byte of a write is.
#[derive(Clone, Copy, Debug)]
enum Expecting {
    Register,
    Data(u8),
    MoreData(u8),
}

#[derive(Debug)]
pub(super) struct Chip {
    pub(super) socket: Socket,
    pub(super) written: [u8; 256],
    /// What the registers that wait for 10h or 26h held at that write.
    pub(super) latched: [u8; 256],
    pub(super) auto_increments: bool,
    /// `None` until somebody asks.
    pub(super) peaks: Option<[u8; 6]>,
    /// How long each channel has been breathing, less the time that it was held.
    elapsed: [Option<Duration>; 6],
    expecting: Expecting,
    sdb_is_high: bool,
    sdb_rose: Option<Duration>,
    last_traffic: Option<Duration>,
    now: Duration,
}

impl Chip {
    pub(super) fn new(socket: Socket) -> Self {
        Self {
            written: DEFAULTS,
            latched: DEFAULTS,
            auto_increments: false,
            peaks: None,
            elapsed: [None; 6],
            expecting: Expecting::Register,
            sdb_is_high: true,
            sdb_rose: None,
            last_traffic: None,
            now: socket.clock.now(),
            socket,
        }
    }

    pub(super) fn reset(&mut self) {
        (self.written, self.latched) = (DEFAULTS, DEFAULTS);
        self.settle();
    }

    pub(super) fn scramble(&mut self, seed: u64) {
        self.written.fill_with(noise(seed));
        // Switched on and in PWM mode, so that the garbage is seen, and on its own clock.
        (self.written[0x00], self.written[0x01]) = (1, 0x77);
        self.written[0x03] &= 0b111;
        self.written[0x04] &= 0x77;
        self.latched = self.written;
        self.settle();
    }

    pub(super) fn is_running(&self) -> bool {
        self.socket.connected && self.sdb_is_high && self.written[0x00] & 1 == 1
    }

    fn is_slave(&self) -> bool {
        self.written[0x04] & 0x80 != 0
    }

    fn has_clock(&self) -> bool {
        !self.is_slave() || self.socket.has_master()
    }

    fn is_one_shot(&self, group: usize) -> bool {
        self.written[0x03] >> (4 + group) & 1 == 1
    }

    fn marked_channel(&self) -> Option<usize> {
        let channel = usize::from(self.written[0x06] & 7);
        (self.written[0x06] & 0x10 != 0 && channel < 6).then_some(channel)
    }

    /// Applies what follows from the configuration and the pins.
    pub(super) fn settle(&mut self) {
        // Every chip starts as a master, so several are no fault: their pins need not be joined.
        let gives_clock = self.is_running() && !self.is_slave() && self.marked_channel().is_none();
        self.socket.drive_clock_line(gives_clock);
        for group in 0..2 {
            if !self.is_running() || !self.is_one_shot(group) {
                self.elapsed[3 * group..][..3].fill(None);
            }
        }
    }

    fn store(&mut self, register: u8, value: u8) {
        let Some(bits) = writable_bits(register) else {
            return self.socket.report(Rule::NotWritable(register));
        };
        if value & !bits != 0 || register == 0x06 && value & 7 > 5 {
            return self.socket.report(Rule::ReservedValue(register));
        }
        if register == 0x05 {
            self.end_holds();
        }
        self.written[usize::from(register)] = value;
        match register {
            0x04 | 0x06 if self.is_slave() && self.marked_channel().is_some() => {
                self.socket.report(Rule::MarkOnSlave);
            }
            0x10 => self.latched[..0x10].copy_from_slice(&self.written[..0x10]),
            0x26 => {
                self.latched[0x11..].copy_from_slice(&self.written[0x11..]);
                self.elapsed = [Some(Duration::ZERO); 6];
            }
            0xFF => self.reset(),
            _ => {}
        }
        self.settle();
    }

    /// Lets each held breath go on from where it is, should its hold be lifted.
    fn end_holds(&mut self) {
        for channel in 0..6 {
            if let (Some(breath), Some(elapsed)) =
                (self.breath(channel), &mut self.elapsed[channel])
            {
                *elapsed -= breath.overstay(*elapsed);
            }
        }
    }

    fn breath(&self, channel: usize) -> Option<Breath> {
        let (group, times) = (channel / 3, &self.latched);
        let ramping = self.written[0x05] >> group;
        let held =
            (ramping & 0x10 != 0).then_some(if ramping & 1 == 0 { Period::T2 } else { Period::T4 });
        Breath::decode(times[0x11 + channel], times[0x1A + group], times[0x1D + channel], held)
    }

    fn moment(&self, channel: usize) -> Option<Moment> {
        Some(self.breath(channel)?.at(self.elapsed[channel]?))
    }

    /// The PWM value of a channel, or the peak of its breath.
    fn peak(&self, channel: usize) -> u8 {
        let is_on = self.latched[0x01] >> [0, 1, 2, 4, 5, 6][channel] & 1 == 1;
        if is_on && self.is_running() { self.latched[0x07 + channel] } else { 0 }
    }

    pub(super) fn outputs(&self) -> [u8; 6] {
        self.highest_outputs(Duration::ZERO)
    }

    /// The highest value of each output from now until its breath is `span` further on.
    fn highest_outputs(&self, span: Duration) -> [u8; 6] {
        array::from_fn(|channel| {
            let breath = self.breath(channel).filter(|_| self.is_one_shot(channel / 3));
            let height = breath.map_or(1.0, |breath| {
                self.elapsed[channel].map_or(0.0, |elapsed| breath.highest(elapsed, span))
            });
            (f64::from(self.peak(channel)) * height).round() as u8
        })
    }

    fn is_held_dark(&self, channel: usize) -> bool {
        matches!(self.moment(channel), Some(Moment { period: Period::T4, left: None, .. }))
    }

    fn raise_peaks(&mut self, span: Duration) {
        self.peaks = self.peaks.map(|peaks| {
            let outputs = self.highest_outputs(span);
            array::from_fn(|channel| peaks[channel].max(outputs[channel]))
        });
    }

    /// The current of an output at full PWM.
    fn full_milliamps(&self) -> f64 {
        [20.0, 15.0, 10.0, 5.0, 40.0, 35.0, 30.0, 25.0][usize::from(self.written[0x04] >> 4 & 7)]
    }

    pub(super) fn lights(&self) -> [f64; 6] {
        self.outputs().map(|pwm| f64::from(pwm) / 255.0 * self.full_milliamps() / 40.0)
    }

    pub(super) fn milliamps(&self, outputs: [u8; 6]) -> f64 {
        outputs.into_iter().map(|pwm| self.full_milliamps() * f64::from(pwm) / 256.0).sum()
    }

    fn check_quiet_since(&self, event: Option<Duration>) {
        if event.is_some_and(|time| self.socket.clock.now() < time + QUIET_TIME) {
            self.socket.report(Rule::BusNotQuiet);
        }
    }
}

impl Device for Chip {
    fn socket(&mut self) -> &mut Socket {
        &mut self.socket
    }

    fn catch_up(&mut self) {
        let present = self.socket.clock.now();
        if self.has_clock() {
            self.raise_peaks(present - self.now);
            self.elapsed.iter_mut().flatten().for_each(|elapsed| *elapsed += present - self.now);
        }
        self.now = present;
    }

    fn start(&mut self, reading: bool, bus_hertz: u32) -> bool {
        if bus_hertz > 400_000 {
            self.socket.report(Rule::TooFast);
        }
        if reading {
            self.socket.report(Rule::WriteOnly);
        }
        self.expecting = Expecting::Register;
        !reading
    }

    fn write(&mut self, byte: u8) {
        match self.expecting {
            Expecting::Register => self.expecting = Expecting::Data(byte),
            Expecting::MoreData(_) if !self.auto_increments => {
                self.socket.report(Rule::AutoIncrement)
            }
            Expecting::Data(register) | Expecting::MoreData(register) => {
                self.store(register, byte);
                self.expecting = Expecting::MoreData(register.wrapping_add(1));
            }
        }
    }

    fn read(&mut self) -> u8 {
        0xFF
    }

    fn hear_byte(&mut self, length: Duration) {
        self.check_quiet_since(self.sdb_rose);
        self.last_traffic = Some(self.socket.clock.now() + length);
    }

    fn set_input(&mut self, _sdb: Input, high: bool) {
        if high && !self.sdb_is_high {
            self.check_quiet_since(self.last_traffic);
            self.sdb_rose = Some(self.now);
        }
        self.sdb_is_high = high;
        self.settle();
    }

    fn output_is_high(&self) -> bool {
        let moment = self.marked_channel().and_then(|channel| self.moment(channel));
        !moment.is_some_and(|moment| matches!(moment.period, Period::T2 | Period::T3))
    }

    fn next_output_change(&self) -> Option<Duration> {
        Some(self.now + self.moment(self.marked_channel()?)?.left?)
    }

    fn record_peaks(&mut self) -> f64 {
        self.peaks.get_or_insert_default();
        self.raise_peaks(Duration::ZERO);
        let to_come = |channel| if self.is_held_dark(channel) { 0 } else { self.peak(channel) };
        self.milliamps(array::from_fn(to_come))
    }

    fn forget_peaks(&mut self) {
        self.peaks = None;
    }
}
