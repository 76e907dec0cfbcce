//! Bus addresses, from the way the address pins are strapped.

use core::{fmt, marker::PhantomData};

use crate::ValueError;

/// What an address pin is connected to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Strap {
    /// Ground.
    Gnd,
    /// The I2C clock line.
    Scl,
    /// The I2C data line.
    Sda,
    /// The supply.
    Vcc,
}

/// A way of turning straps into an address. Sealed.
pub trait Scheme: sealed::Addresses + Copy + Eq + core::hash::Hash + Send + Sync + 'static {}

mod sealed {
    pub trait Addresses {
        const FIRST: u8;
        const STEP: u8;
        const COUNT: u8;
    }
}

macro_rules! scheme {
    ($(#[$doc:meta])* $name:ident: $count:literal from $first:literal by $step:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {}

        impl Scheme for $name {}

        impl sealed::Addresses for $name {
            const FIRST: u8 = $first;
            const STEP: u8 = $step;
            const COUNT: u8 = $count;
        }
    };
}

scheme! {
    /// A matrix chip with the pin ADDR: 50h, 55h, 5Ah or 5Fh.
    AddrPin: 4 from 0x50 by 5
}
scheme! {
    /// A matrix chip with the pins ADDR1 and ADDR2: 50h to 5Fh.
    AddrPinPair: 16 from 0x50 by 1
}
scheme! {
    /// The IS31FL3196A, with the pin AD: 64h to 67h.
    AdPin: 4 from 0x64 by 1
}
scheme! {
    /// The IS31FL3731, with the pin AD: 74h to 77h.
    From74: 4 from 0x74 by 1
}
scheme! {
    /// The IS31FL3741, with the pin ADDR: 30h to 33h.
    From30: 4 from 0x30 by 1
}
scheme! {
    /// The IS31FL3743A, with the pins ADDR1 and ADDR2: 20h to 2Fh.
    From20: 16 from 0x20 by 1
}
scheme! {
    /// The IS31FL3746A, with the pins ADDR1 and ADDR2: 60h to 6Fh.
    From60: 16 from 0x60 by 1
}

/// A 7-bit I2C address that a chip can have. Each chip's module has an alias for its own kind.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Address<S>(u8, PhantomData<S>);

macro_rules! straps {
    (one: $($one:ident),+; two: $($two:ident),+) => {
        $(impl Address<$one> {
            /// The address of a chip whose address pin is connected to `addr`.
            pub const fn new(addr: Strap) -> Self {
                Self::nth(addr as u8)
            }
        })+
        $(impl Address<$two> {
            /// The address of a chip whose ADDR1 and ADDR2 pins are connected to `addr1` and `addr2`.
            pub const fn new(addr1: Strap, addr2: Strap) -> Self {
                Self::nth(addr1 as u8 + 4 * addr2 as u8)
            }
        })+
    };
}

straps!(one: AddrPin, AdPin, From30, From74; two: AddrPinPair, From20, From60);

impl<S: Scheme> Address<S> {
    const fn nth(index: u8) -> Self {
        Self(S::FIRST + index * S::STEP, PhantomData)
    }

    /// Checks a 7-bit address, such as `0x50`.
    ///
    /// # Errors
    /// [`ValueError::EightBitAddress`] for the shifted form that some drivers use, such as `0xA0`;
    /// [`ValueError::Address`] for any other that the chip cannot have.
    pub const fn from_7bit(address: u8) -> Result<Self, ValueError> {
        if Self::exists(address) {
            Ok(Self(address, PhantomData))
        } else if Self::exists(address >> 1) {
            Err(ValueError::EightBitAddress(address))
        } else {
            Err(ValueError::Address(address))
        }
    }

    const fn exists(address: u8) -> bool {
        let offset = address.wrapping_sub(S::FIRST);
        offset.is_multiple_of(S::STEP) && offset / S::STEP < S::COUNT
    }

    /// The 7-bit address.
    pub const fn get(self) -> u8 {
        self.0
    }

    /// Every address that the chip can have, lowest first.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        (0..S::COUNT).map(Self::nth)
    }
}

/// The address with every address pin connected to ground.
impl<S: Scheme> Default for Address<S> {
    fn default() -> Self {
        Self::nth(0)
    }
}

impl<S: Scheme> TryFrom<u8> for Address<S> {
    type Error = ValueError;

    fn try_from(address: u8) -> Result<Self, ValueError> {
        Self::from_7bit(address)
    }
}

impl<S> From<Address<S>> for u8 {
    fn from(address: Address<S>) -> u8 {
        address.0
    }
}

impl<S> fmt::Debug for Address<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#04x}", self.0)
    }
}

#[cfg(feature = "defmt")]
impl<S> defmt::Format for Address<S> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{=u8:#04x}", self.0);
    }
}
