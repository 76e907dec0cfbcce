//! What the experiments need from the datasheets of the chips with a page lock.

use std::ops::Range;

use is31fl::sim::Model;

pub struct Facts {
    pub function_page: u8,
    /// The global current's register is the next.
    pub configuration: u8,
    /// The page and the register of the first PWM value.
    pub first_pwm: (u8, u8),
    pub kind: Kind,
}

pub enum Kind {
    AutoBreath {
        /// A bit for each of the grid's 16 columns that has LEDs.
        columns: u16,
    },
    Scaling(Scaling),
}

pub struct Scaling {
    /// The registers of each PWM page. As many scaling pages follow.
    pub pages: Vec<Range<u8>>,
    pub reset: u8,
    pub flag_bytes: u8,
    pub test_current: u8,
}

impl Facts {
    /// It is `None` for a chip that is not listed here, such as the IS31FL3731.
    #[expect(clippy::single_range_in_vec_init, reason = "two of the chips have one page")]
    pub fn of(model: Model) -> Option<Self> {
        let auto_breath = |columns| Self {
            function_page: 3,
            configuration: 0x00,
            first_pwm: (1, 0x00),
            kind: Kind::AutoBreath { columns },
        };
        let scaling = |function_page, configuration, scaling: Scaling| Self {
            function_page,
            configuration,
            first_pwm: (0, scaling.pages[0].start),
            kind: Kind::Scaling(scaling),
        };
        let facts = |pages, reset, flag_bytes, test_current| Scaling {
            pages,
            reset,
            flag_bytes,
            test_current,
        };
        Some(match model {
            Model::Is31fl3723 | Model::Is31fl3733 | Model::Is31fl3733b => auto_breath(0xFFFF),
            Model::Is31fl3736 => auto_breath(0x5555),
            Model::Is31fl3737 | Model::Is31fl3737b => auto_breath(0x3F3F),
            Model::Is31fl3740 => auto_breath(0x00FF),
            Model::Is31fl3741 => {
                scaling(4, 0x00, facts(vec![0x00..0xB4, 0x00..0xAB], 0x3F, 45, 0x01))
            }
            Model::Is31fl3743a => scaling(2, 0x00, facts(vec![0x01..0xC7], 0x2F, 33, 0x0F)),
            Model::Is31fl3746a => scaling(1, 0x50, facts(vec![0x01..0x49], 0x8F, 12, 0x0F)),
            _ => return None,
        })
    }
}
