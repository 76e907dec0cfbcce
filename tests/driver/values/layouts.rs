//! The ready-made layouts.

use is31fl::{ValueError, board::*, is31fl3723, is31fl3740::Chip, layout, matrix::MatrixChip};

/// Each LED's channels as `chip:sw.cs`, in rows.
fn map<C: MatrixChip, K: LedKind, const CHIPS: usize>(
    layout: Layout<C, K, CHIPS>,
) -> Vec<Vec<String>> {
    let (width, height) = layout.size();
    let led = |x, y| {
        let channels = layout.channels(layout.index_at(x, y).unwrap()).unwrap();
        channels
            .map(|(chip, led)| format!("{chip}:{}.{}", led.sw(), led.cs()))
            .collect::<Vec<_>>()
            .join(" ")
    };
    (0..height).map(|y| (0..width).map(|x| led(x, y)).collect()).collect()
}

fn mirrored(mut rows: Vec<Vec<String>>) -> Vec<Vec<String>> {
    rows.iter_mut().for_each(|row| row.reverse());
    rows
}

/// The left column, read upwards, becomes the top row.
fn turned(rows: Vec<Vec<String>>) -> Vec<Vec<String>> {
    (0..rows[0].len()).map(|x| rows.iter().rev().map(|row| row[x].clone()).collect()).collect()
}

const SIX: Grid<1> = Grid::mono::<Chip>().tiled(3, 2);

macro_rules! six {
    ($($change:tt)*) => {
        map::<Chip, Mono, 6>(layout!(grid: SIX $($change)*))
    };
}

#[test]
fn tiles_are_numbered_row_by_row() {
    let rows = six!();
    assert_eq!((rows[0].len(), rows.len()), (12, 6));
    let picked =
        [(0, 0), (3, 2), (4, 0), (11, 1), (0, 3), (9, 5)].map(|(x, y)| rows[y][x].as_str());
    assert_eq!(picked, ["0:1.1", "0:3.4", "1:1.1", "2:2.4", "3:1.1", "5:3.2"]);
}

#[test]
fn turns_and_mirrors_apply_in_the_order_of_the_calls() {
    use Rotation::*;
    assert_eq!(six!(.rotated(Deg0)), six!());
    assert_eq!(six!(.rotated(Deg90)), turned(six!()));
    assert_eq!(six!(.rotated(Deg180)), turned(turned(six!())));
    assert_eq!(six!(.rotated(Deg270)), turned(turned(turned(six!()))));
    assert_eq!(six!(.mirrored_horizontally()), mirrored(six!()));
    assert_eq!(six!(.mirrored_vertically()), six!().into_iter().rev().collect::<Vec<_>>());
    assert_eq!(six!(.mirrored_horizontally().rotated(Deg90)), turned(mirrored(six!())));
    assert_eq!(six!(.rotated(Deg90).mirrored_horizontally()), mirrored(turned(six!())));
}

#[test]
fn every_colour_order_on_both_kinds_of_line() {
    macro_rules! check {
        ($($order:ident: $red:literal $green:literal $blue:literal,)+) => {$(
            let on_sw = map::<Chip, Rgb, 1>(layout!(grid: Grid::rgb_on_sw::<Chip>(ColorOrder::$order)));
            assert_eq!(on_sw[0][3], format!("0:{}.4 0:{}.4 0:{}.4", $red, $green, $blue));
            let on_cs = map::<Chip, Rgb, 1>(layout!(grid: Grid::rgb_on_cs::<Chip>(ColorOrder::$order)));
            assert_eq!(on_cs[2], [format!("0:3.{} 0:3.{} 0:3.{}", $red, $green, $blue)]);
        )+};
    }
    check!(Rgb: 1 2 3, Rbg: 1 3 2, Grb: 2 1 3, Gbr: 3 1 2, Brg: 2 3 1, Bgr: 3 2 1,);
}

#[test]
fn spare_pins_and_places_outside_are_left_out() {
    const WIDE: Layout<is31fl3723::Chip, Rgb, 1> =
        layout!(grid: Grid::rgb_on_cs::<is31fl3723::Chip>(ColorOrder::Rgb));
    assert_eq!(map(WIDE)[11][4], "0:12.13 0:12.14 0:12.15");
    assert_eq!([(5, 0), (0, 12), (0, usize::MAX)].map(|(x, y)| WIDE.index_at(x, y)), [None; 3]);
    assert_eq!(WIDE.channels(60).err(), Some(ValueError::LedIndex(60)));
}

#[test]
fn a_table_made_without_the_macro_can_hold_a_single_colour_led() {
    const KEY: Rgb = Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1));
    const TABLE: &[Rgb] = &[KEY, Rgb::single(Mono::at(0, Sw(2), Cs(4)))];
    let layout = Layout::<Chip, Rgb, 1>::new(TABLE, None).unwrap();
    assert_eq!(map(layout), [["0:1.1 0:2.1 0:3.1", "0:2.4"]]);

    const CLASH: &[Rgb] = &[KEY, Rgb::single(Mono::at(0, Sw(2), Cs(1)))];
    let error = Layout::<Chip, Rgb, 1>::new(CLASH, None).unwrap_err().to_string();
    assert_eq!(error, "LED 1 of the layout uses SW2/CS1 of chip 0, which is already in use");
}
