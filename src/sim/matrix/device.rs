//! A simulated matrix chip, as the bus and the pins see it.

use core::time::Duration;

use super::chip::Chip;
use crate::sim::{
    Rule,
    device::{Device, Input, Socket},
};

impl Device for Chip {
    fn socket(&mut self) -> &mut Socket {
        &mut self.socket
    }

    fn catch_up(&mut self) {
        let present = self.socket.clock.now();
        while self.now < present {
            let next =
                self.next_output_change().map_or(present, |due| due.clamp(self.now, present));
            self.pass_measured_time(next);
        }
    }

    fn start(&mut self, _reading: bool, bus_hertz: u32) -> bool {
        if bus_hertz > if self.description.has_frames { 400_000 } else { 1_000_000 } {
            self.socket.report(Rule::TooFast);
        }
        self.begin_transfer()
    }

    fn write(&mut self, byte: u8) {
        self.receive(byte);
    }

    fn read(&mut self) -> u8 {
        self.transmit()
    }

    fn set_input(&mut self, input: Input, high: bool) {
        match input {
            Input::Sdb => self.sdb_is_high = high,
            Input::Iicrst => self.port.held_in_reset = high,
        }
        self.settle();
    }

    fn output_is_high(&self) -> bool {
        self.memory.interrupt_status == 0 && self.memory.player.releases_intb.is_none()
    }

    fn next_output_change(&self) -> Option<Duration> {
        if self.description.has_frames {
            return self.next_player_event();
        }
        let elapsed = self.elapsed_steps().filter(|_| self.is_scanning());
        let pattern_ends = self.memory.patterns.iter().filter_map(|pattern| {
            let steps_left = pattern.end()? - elapsed?;
            self.time_after(steps_left).filter(|_| steps_left > 0.0)
        });
        pattern_ends.chain(self.memory.test_ends).chain(self.auto_clear_time()).min()
    }

    fn record_peaks(&mut self) -> f64 {
        self.measure()
    }

    fn forget_peaks(&mut self) {
        self.start_measuring();
    }
}
