use is31fl::{board::*, is31fl3737::Chip, layout};

// error: LED 1 of the layout uses SW3/CS12 of chip 1, which is already in use
const TWICE: Layout<Chip, Rgb, 2> =
    layout![Rgb::on_sw(1, Sw([1, 2, 3]), Cs(12)), Rgb::on_cs(1, Sw(3), Cs([10, 11, 12]))];

// error: LED 0 of the layout uses SW4/CS1 of chip 0, which is already in use
const TWICE_IN_ONE_LED: Layout<Chip, Rgb, 1> = layout![Rgb::on_sw(0, Sw([4, 5, 4]), Cs(1))];

// error: LED 0 of the layout uses SW1/CS1 of chip 2, but there is no such chip
const NO_CHIP: Layout<Chip, Mono, 2> = layout![Mono::at(2, Sw(1), Cs(1))];

// error: LED 0 of the layout uses SW1/CS13 of chip 0, but the chip has no such pin
const NO_PIN: Layout<Chip, Mono, 1> = layout![Mono::at(0, Sw(1), Cs(13))];

// error: LED 12 of the layout uses SW1/CS1 of chip 1, but there is no such chip
const TOO_MANY_TILES: Layout<Chip, Mono, 1> = layout!(grid: Grid::mono::<Chip>().tiled(2, 1));

// error: 1 LEDs do not make whole rows of 2
const RAGGED: Layout<Chip, Mono, 1> = layout![width: 2; Mono::at(0, Sw(1), Cs(1))];

fn main() {
    let _ = (TWICE, TWICE_IN_ONE_LED, NO_CHIP, NO_PIN, TOO_MANY_TILES, RAGGED);
}
