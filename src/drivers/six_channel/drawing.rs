//! The driver's methods that change its colours. None does I/O.

use super::{
    channel::{Channel, Group},
    driver::Is31fl3196a,
    map::slot,
};

/// # Drawing
///
/// These change only the driver's image. A flush sends the difference.
impl<I2C, M> Is31fl3196a<I2C, M> {
    /// Sets the brightness of one channel, from 0 (dark) to 255. A breath peaks there.
    pub fn set(&mut self, channel: Channel, brightness: u8) {
        self.set_latched(slot::PWM + channel as usize, brightness);
    }

    /// The brightness that one channel was set to.
    pub fn get(&self, channel: Channel) -> u8 {
        self.image.get(slot::PWM + channel as usize)
    }

    /// Sets the brightness of every channel.
    pub fn fill(&mut self, brightness: u8) {
        Channel::ALL.iter().for_each(|&channel| self.set(channel, brightness));
    }

    /// Sets the three [`channels`](Group::channels) of a group.
    pub fn set_color(&mut self, group: Group, color: impl Into<[u8; 3]>) {
        for (channel, brightness) in group.channels().into_iter().zip(color.into()) {
            self.set(channel, brightness);
        }
    }

    /// The colour that a group was set to.
    pub fn color(&self, group: Group) -> [u8; 3] {
        group.channels().map(|channel| self.get(channel))
    }

    /// Switches one channel on or off, and keeps its brightness. `init` switches all of them on.
    pub fn set_enabled(&mut self, channel: Channel, enabled: bool) {
        let (others, bit) = (self.image.get(slot::ON_OFF), channel.on_off_bit());
        self.set_latched(slot::ON_OFF, if enabled { others | bit } else { others & !bit });
    }

    /// Whether one channel is switched on.
    pub fn is_enabled(&self, channel: Channel) -> bool {
        self.image.get(slot::ON_OFF) & channel.on_off_bit() != 0
    }

    /// Sets a register that takes effect with the data latch.
    fn set_latched(&mut self, slot: usize, value: u8) {
        if self.image.set(slot, value) {
            self.image.marks.insert(slot::DATA_LATCH);
        }
    }
}
