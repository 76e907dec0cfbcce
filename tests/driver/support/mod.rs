//! What the tests share.

pub mod asynch;
pub mod blocking;
pub mod noise;
pub mod script;

use std::time::Duration;

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use is31fl::{
    address::Address,
    matrix::{self, AnyMatrix, Frame, Led, MatrixChip},
    scaling::{self, ScalingChip},
    sim::{Bus, Habit, Matrix, SixChannel},
};
use proptest::test_runner::{Config, RngSeed};

/// Turns each `fn name<C>()` into one test for each listed chip of the `$kinds`.
macro_rules! on_chips {
    ($kinds:tt: $($test:ident),+ $(,)?) => {$(
        mod $test {
            macro_rules! test {
                ($chip:ident) => {
                    on_chips!(@ $test: $chip);
                };
            }
            for_each_chip!($kinds => test);
        }
    )+};
    (@ $test:ident: $($chip:ident)+) => {$(
        #[test]
        fn $chip() {
            super::$test::<is31fl::$chip::Chip>();
        }
    )+};
}

macro_rules! on_every_auto_breath_chip {
    ($($tests:tt)+) => { on_chips!([auto_breath]: $($tests)+); };
}

macro_rules! on_every_scaling_chip {
    ($($tests:tt)+) => { on_chips!([scaling]: $($tests)+); };
}

macro_rules! on_every_matrix {
    ($($tests:tt)+) => { on_chips!([auto_breath scaling charlieplexed]: $($tests)+); };
}

/// It leaves out the IS31FL3731, which has no lock, global current or open/short test.
macro_rules! on_every_locked_matrix {
    ($($tests:tt)+) => { on_chips!([auto_breath scaling]: $($tests)+); };
}

/// Where to break an operation.
#[derive(Clone, Copy, Debug)]
pub enum Cut {
    /// A bus error of this kind after this wire byte.
    Error(ErrorKind, usize),
    /// The future is dropped after this wire byte.
    Drop(usize),
    /// The same, on a HAL with this habit.
    DropOn(Habit, usize),
    /// The future is dropped in this delay.
    DropInDelay(usize),
}

/// A wire byte that no operation reaches, so a cut there cuts nothing.
pub const NEVER: usize = 99_999;

/// What HALs call an error. Each may be a glitch, or a chip that has lost its power.
pub const ERROR_KINDS: [ErrorKind; 7] = [
    ErrorKind::Bus,
    ErrorKind::Other,
    ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data),
    ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
    ErrorKind::ArbitrationLoss,
    ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown),
    ErrorKind::Overrun,
];

impl Cut {
    /// An error after `byte`. The kinds take turns from byte to byte.
    pub fn error(byte: usize) -> Self {
        Self::Error(ERROR_KINDS[byte % ERROR_KINDS.len()], byte)
    }
}

/// Whether a HAL that gives `kind` may mean that the chip ignored its address.
pub fn is_ignored_address(kind: ErrorKind) -> bool {
    use NoAcknowledgeSource::{Address, Unknown};
    matches!(kind, ErrorKind::NoAcknowledge(Address | Unknown))
}

/// Numbers below a bound, the same for the same seed.
pub fn dice(seed: u64) -> impl FnMut(usize) -> usize {
    let mut state = seed;
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    }
}

/// Calls `case` with every cut of each kind, until it says that the operation ended before the cut.
pub fn sweep(kinds: &[fn(usize) -> Cut], mut case: impl FnMut(Cut) -> bool) {
    // Without `IS31FL_THOROUGH`, a long operation is cut at every fifth byte.
    let is_tried = |byte: &usize| *byte < 24 || byte.is_multiple_of(5) || is_thorough();
    for kind in kinds {
        let cuts = (0..)
            .filter(is_tried)
            .map(kind)
            .take_while(|&cut| with_each_error_kind(cut, &mut case))
            .count();
        assert!(cuts > 0 || matches!(kind(0), Cut::DropInDelay(_)), "nothing was cut");
    }
}

/// `IS31FL_THOROUGH` asks for every kind of error at every byte, where they otherwise take turns.
fn with_each_error_kind(cut: Cut, case: &mut impl FnMut(Cut) -> bool) -> bool {
    if let Cut::Error(first, byte) = cut
        && is_thorough()
    {
        let others = ERROR_KINDS.into_iter().filter(|&kind| kind != first);
        others.for_each(|kind| _ = case(Cut::Error(kind, byte)));
    }
    case(cut)
}

fn is_thorough() -> bool {
    std::env::var_os("IS31FL_THOROUGH").is_some()
}

/// It takes all the `cases` only with `IS31FL_THOROUGH`. `PROPTEST_CASES` asks for a longer search.
pub fn seeded(cases: u32) -> Config {
    let cases = if is_thorough() { cases } else { cases.div_ceil(4) };
    Config {
        cases: std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(0x31F1),
        failure_persistence: None,
        max_shrink_iters: 20_000,
        ..Config::default()
    }
}

pub fn millis(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

/// A simulated chip that fails the test, when it ends, if any rule was broken.
pub struct Rig<D = Matrix> {
    pub bus: Bus,
    pub chip: D,
}

impl<D> Rig<D> {
    pub fn bytes(&self) -> usize {
        self.bus.take_traffic().bytes
    }
}

impl Rig<Vec<Matrix>> {
    pub fn peak_milliamps(&self) -> f64 {
        self.bus.peak_milliamps().unwrap()
    }

    /// What every LED shows, chip by chip and row by row.
    pub fn shown(&self) -> Vec<u8> {
        self.chip.iter().flat_map(|chip| chip.picture().concat()).collect()
    }

    pub fn milliamps(&self) -> f64 {
        self.chip.iter().map(Matrix::milliamps).sum()
    }

    /// A register of the function page, on every chip.
    pub fn function(&self, register: u8) -> Vec<u8> {
        self.chip.iter().map(|chip| chip.register(3, register).unwrap()).collect()
    }
}

impl Rig<SixChannel> {
    pub fn six_channel() -> Self {
        let bus = Bus::new();
        Self { chip: SixChannel::attach(&bus, 0x64).unwrap(), bus }
    }
}

impl Rig {
    pub fn new<C: AnyMatrix>() -> Self {
        let bus = Bus::new();
        let chip =
            Matrix::attach(&bus, C::PART.parse().unwrap(), Address::<C::Addresses>::default())
                .unwrap();
        Self { bus, chip }
    }

    /// Every register that a driver writes, and whether the chip is breathing.
    pub fn registers(&self) -> (Vec<u8>, bool) {
        let ranges = [(0, 0..0x18), (1, 0..0xC0), (2, 0..0xC0), (3, 0..0x11), (3, 0xF0..0xF1)];
        let registers =
            ranges.into_iter().flat_map(|(page, range)| range.map(move |at| (page, at)));
        let values = registers.map(|(page, at)| self.chip.register(page, at).unwrap());
        (values.collect(), self.chip.loops_done().is_some())
    }
}

impl<D> Drop for Rig<D> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert_eq!(self.bus.violations(), []);
        }
    }
}

/// A frame in which most LEDs differ from their neighbours, and from other `variant`s.
pub fn busy_frame<C: AnyMatrix>(variant: u8) -> Frame<C, C::Kind> {
    Frame::from_fn(|led| {
        1 + ((u16::from(led.x()) * 7 + u16::from(led.y()) * 11) % 100) as u8 + variant * 3
    })
}

pub fn rows<C: AnyMatrix>(brightness: impl Fn(Led<C>) -> u8) -> Vec<Vec<u8>> {
    let row =
        |sw| (1..=C::CS_COUNT).map(|cs| brightness(Led::from_pins(sw, cs).unwrap())).collect();
    (1..=C::SW_COUNT).map(row).collect()
}

pub fn picture_of<C: AnyMatrix>(frame: &Frame<C, C::Kind>) -> Vec<Vec<u8>> {
    rows(|led| frame.get(led))
}

/// The page of a chip's configuration, and its register. The global current's is the next.
pub fn configuration<C: AnyMatrix>() -> (u8, u8) {
    match C::PART {
        "IS31FL3741" => (4, 0x00),
        "IS31FL3743A" => (2, 0x00),
        "IS31FL3746A" => (1, 0x50),
        _ => (3, 0x00),
    }
}

/// The light of the open/short test.
pub fn glow<C: AnyMatrix>() -> f64 {
    if matches!(C::PART, "IS31FL3743A" | "IS31FL3746A") { 15.0 / 255.0 } else { 1.0 / 255.0 }
}

/// The least that writes of up to `longest` registers cost, each with `overhead`, by trying every
/// last write for every prefix of the page.
pub fn least_cost(changed: &[bool], longest: usize, overhead: usize) -> usize {
    let mut least = vec![0];
    for end in 1..=changed.len() {
        let skipping = (!changed[end - 1]).then(|| least[end - 1]);
        let writing = (1..=longest.min(end)).map(|length| least[end - length] + overhead + length);
        least.push(writing.chain(skipping).min().unwrap());
    }
    least[changed.len()]
}

/// The default settings of any kind of chip, at a global current.
pub trait AtCurrent {
    fn at(global_current: u8) -> Self;
}

impl<C: MatrixChip> AtCurrent for matrix::Config<C> {
    fn at(global_current: u8) -> Self {
        Self::new().with_global_current(global_current)
    }
}

impl<C: ScalingChip> AtCurrent for scaling::Config<C> {
    fn at(global_current: u8) -> Self {
        Self::new().with_global_current(global_current)
    }
}

/// It has none.
impl AtCurrent for is31fl::is31fl3731::Config {
    fn at(_: u8) -> Self {
        Self::new()
    }
}
