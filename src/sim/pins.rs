//! The pins of a simulated chip, as the microcontroller sees them.

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use embedded_hal_async::digital::Wait;

use super::{
    Bus,
    clock::yield_now,
    device::{Device, Input, Shared, present},
};

/// A microcontroller output that drives a chip's SDB or IICRST pin.
///
/// Needs the feature `sim`.
#[derive(Clone, Debug)]
pub struct ControlPin {
    pub(super) bus: Bus,
    pub(super) device: Shared<dyn Device>,
    pub(super) input: Input,
}

impl ErrorType for ControlPin {
    type Error = Infallible;
}

impl OutputPin for ControlPin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.bus.change(&self.device, |chip| chip.set_input(self.input, false));
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.bus.change(&self.device, |chip| chip.set_input(self.input, true));
        Ok(())
    }
}

/// A microcontroller input on a chip's INTB or breathing mark pin.
///
/// Waiting on it moves the virtual clock on to the moment at which the pin changes. If nothing is
/// due that could change it, the wait stays pending.
///
/// Needs the feature `sim`.
#[derive(Clone, Debug)]
pub struct SignalPin {
    pub(super) device: Shared<dyn Device>,
}

impl SignalPin {
    fn level(&self) -> bool {
        present(&self.device).output_is_high()
    }

    async fn wait_for_level(&self, high: bool) -> Result<(), Infallible> {
        while self.level() != high {
            // Other tasks go first: one of them may be about to change the pin.
            yield_now().await;
            let mut device = present(&self.device);
            if device.output_is_high() != high
                && let Some(time) = device.next_output_change()
            {
                device.socket().clock.advance_to(time);
            }
        }
        Ok(())
    }

    async fn wait_for_edge(&self, to_high: bool) -> Result<(), Infallible> {
        self.wait_for_level(!to_high).await?;
        self.wait_for_level(to_high).await
    }
}

impl ErrorType for SignalPin {
    type Error = Infallible;
}

impl InputPin for SignalPin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.level())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.level())
    }
}

impl Wait for SignalPin {
    async fn wait_for_high(&mut self) -> Result<(), Infallible> {
        self.wait_for_level(true).await
    }

    async fn wait_for_low(&mut self) -> Result<(), Infallible> {
        self.wait_for_level(false).await
    }

    async fn wait_for_rising_edge(&mut self) -> Result<(), Infallible> {
        self.wait_for_edge(true).await
    }

    async fn wait_for_falling_edge(&mut self) -> Result<(), Infallible> {
        self.wait_for_edge(false).await
    }

    async fn wait_for_any_edge(&mut self) -> Result<(), Infallible> {
        self.wait_for_level(!self.level()).await
    }
}
