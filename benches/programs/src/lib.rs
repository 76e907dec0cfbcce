//! What the programs share, and the markers that the emulator reads.

#![no_std]

pub mod cases;
pub mod keyboard;
mod opaque;
pub mod panel_time;
pub mod panels;

use core::{arch::asm, hint::black_box};

pub use opaque::Opaque;

/// A value whose contents the optimiser cannot know, at no cost in flash for making them.
pub fn unknown<T: ?Sized>(value: &T) -> &T {
    black_box(value)
}

/// Keeps a result from being optimised away.
pub fn keep<T>(value: T) {
    black_box(value);
}

/// Tells the emulator the cycles and the stack that `work` takes.
pub fn measure<T>(subject: &str, case: &str, work: impl FnOnce() -> T) -> T {
    marker::<1>(subject, case, 0);
    let outcome = work();
    marker::<2>("", "", 0);
    outcome
}

/// Tells the emulator a size.
pub fn report(subject: &str, case: &str, bytes: usize) {
    marker::<3>(subject, case, bytes);
}

/// Asks the emulator which of 192 LEDs are to change next, as bits.
pub fn ask_for_changes() -> [u32; 6] {
    let mut changes = [0; 6];
    marker::<5>("", "", changes.as_mut_ptr() as usize);
    black_box(changes)
}

/// Ends the emulation.
pub fn finish() -> ! {
    loop {
        marker::<4>("", "", 0);
    }
}

#[inline(always)]
fn marker<const KIND: u8>(subject: &str, case: &str, value: usize) {
    // SAFETY: the emulator reads the registers and goes on with the next instruction.
    unsafe {
        asm!(
            "bkpt {}", const KIND,
            in("r0") subject.as_ptr(), in("r1") subject.len(),
            in("r2") case.as_ptr(), in("r3") case.len(), in("r4") value,
        );
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        // SAFETY: as in `marker`.
        unsafe { asm!("bkpt 0") };
    }
}
