//! A board seen by its LEDs: for assertions, as text, as a picture and as a film.

mod colors;
mod drawing;
mod recording;

use is31fl::{
    board::{ColorOrder, Cs, Grid, Layout, LedKind, Mono, Panel, Rgb, Sw},
    is31fl3737::{Address, Chip, Config, Is31fl3737},
    layout,
    sim::{Bus, Matrix, Model, View},
};

/// A gap, a single-colour LED, and an LED on each chip and one on both.
#[rustfmt::skip]
const PAD: Layout<Chip, Rgb, 2> = layout![width: 3;
    Rgb::on_sw(0, Sw([3, 1, 2]), Cs(7)), Rgb::GAP, Mono::at(1, Sw(12), Cs(12)),
    Rgb::on_cs(1, Sw(4), Cs([9, 8, 7])),
    Rgb::new(Mono::at(0, Sw(5), Cs(1)), Mono::at(1, Sw(5), Cs(1)), Mono::at(0, Sw(6), Cs(1))),
    Rgb::GAP,
];

const KEYS_96: Layout<Chip, Rgb, 2> =
    layout!(grid: Grid::rgb_on_sw::<Chip>(ColorOrder::Rgb).tiled(2, 1));

/// A panel that has been started at the full global current.
struct Board<K: LedKind> {
    bus: Bus,
    chips: [Matrix; 2],
    keys: Panel<Chip, Bus, K, 2>,
    view: View,
}

fn board<K: LedKind>(layout: Layout<Chip, K, 2>) -> Board<K> {
    let (bus, addresses) = (Bus::new(), [0x50, 0x5F].map(|at| Address::from_7bit(at).unwrap()));
    let chips = addresses.map(|address| Matrix::attach(&bus, Model::Is31fl3737, address).unwrap());
    let mut keys = Panel::new(addresses.map(|at| Is31fl3737::new(bus.clone(), at)), layout);
    keys.init(Config::new().with_global_current(255), &mut bus.clock()).unwrap();
    Board { view: View::new(layout, &chips).unwrap(), bus, chips, keys }
}

impl Board<Rgb> {
    /// Shows these `colors`, from index 0 on.
    fn show(&mut self, colors: &[[u8; 3]]) {
        self.keys.set_colors(colors.iter().copied());
        self.keys.flush().unwrap();
    }
}

/// The line of each LED in an SVG.
fn circles(svg: &str) -> Vec<&str> {
    svg.lines().filter(|line| line.starts_with("<circle ")).collect()
}

fn attribute<'a>(element: &'a str, name: &str) -> Option<&'a str> {
    element.split_once(&format!(" {name}=\""))?.1.split('"').next()
}
