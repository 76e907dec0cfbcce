//! Products the right way up, and any layout turned, joined or with other colours.

use is31fl::{
    board::{ColorOrder, Cs, Grid, Layout, LedKind, Mono, Panel, Rgb, Rotation, Sw, products::*},
    is31fl3737::{Chip, Is31fl3737},
    layout,
    matrix::Pinout,
    sim::Bus,
};

/// The chip, SW and CS of each channel at a column and row.
fn at<C: Pinout, K: LedKind, const N: usize>(
    layout: Layout<C, K, N>,
    x: usize,
    y: usize,
) -> Vec<[u8; 3]> {
    let channels =
        layout.index_at(x, y).into_iter().flat_map(|index| layout.channels(index).unwrap());
    channels.map(|(chip, led)| [chip, led.sw(), led.cs()]).collect()
}

const PAD: Layout<Chip, Rgb, 2> = layout![width: 3;
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)), Rgb::GAP, Mono::at(1, Sw(4), Cs(4)),
    Rgb::on_sw(0, Sw([1, 2, 3]), Cs(2)), Rgb::on_sw(1, Sw([1, 2, 3]), Cs(3)), Rgb::on_sw(1, Sw([1, 2, 3]), Cs(12)),
];

#[test]
fn products_have_their_corners_where_their_makers_do() {
    assert_eq!([at(FRAMEWORK_9X34, 0, 0), at(FRAMEWORK_9X34, 8, 0)], [[[0, 1, 36]], [[0, 1, 1]]]);
    assert_eq!([0, 3].map(|y| at(PIMORONI_KEYBOW_2040, 0, y)[0]), [[0, 8, 9], [0, 8, 12]]);
}

#[test]
fn a_table_can_be_turned_and_mirrored() {
    const TURNED: Layout<Chip, Rgb, 2> =
        layout!(grid: Grid::from_layout(PAD).rotated(Rotation::Deg90));
    const MIRRORED: Layout<Chip, Rgb, 2> =
        layout!(grid: Grid::from_layout(PAD).mirrored_horizontally());
    assert_eq!((TURNED.size(), at(TURNED, 1, 0)), ((2, 3), at(PAD, 0, 0)));
    assert_eq!([at(TURNED, 1, 1), at(TURNED, 1, 2)], [vec![], vec![[1, 4, 4]]]);
    assert_eq!([at(MIRRORED, 0, 0), at(MIRRORED, 0, 1)], [at(PAD, 2, 0), at(PAD, 2, 1)]);
}

#[test]
fn a_second_copy_takes_the_next_chips() {
    const PAIR: Layout<Chip, Rgb, 4> = layout!(grid: Grid::from_layout(PAD).tiled(2, 1));
    assert_eq!((PAIR.size(), at(PAIR, 2, 1)), ((6, 2), at(PAD, 2, 1)));
    assert_eq!(
        [3, 4, 5].map(|x| at(PAIR, x, 0).first().copied()),
        [Some([2, 1, 1]), None, Some([3, 4, 4])]
    );
}

#[test]
fn another_color_order_moves_the_colours_of_rgb_leds_alone() {
    // Red shows green, green shows blue, and blue shows red.
    const BATCH: Layout<Chip, Rgb, 2> =
        layout!(grid: Grid::from_layout(PAD).with_color_order(ColorOrder::Gbr));
    assert_eq!(at(BATCH, 0, 0), [[0, 3, 1], [0, 1, 1], [0, 2, 1]]);
    assert_eq!(at(BATCH, 2, 0), [[1, 4, 4]]);
}

#[test]
fn a_panel_that_is_turned_while_it_runs_draws_like_one_that_was_built_so() {
    let mut panel =
        Panel::new([(); 2].map(|()| Is31fl3737::new(Bus::new(), Default::default())), PAD);
    macro_rules! check {
        ($($rotation:ident)+) => {$(
            let built: Layout<Chip, Rgb, 2> = layout!(grid: Grid::from_layout(PAD).rotated(Rotation::$rotation));
            panel.set_rotation(Rotation::$rotation);
            for (x, y) in (0..25).map(|cell| (cell % 5, cell / 5)).chain([(usize::MAX, usize::MAX)]) {
                let position = panel.index_at(x, y).and_then(|index| PAD.position(index));
                assert_eq!(position.map_or(vec![], |(x, y)| at(PAD, x, y)), at(built, x, y));
            }
            #[cfg(feature = "embedded-graphics")]
            {
                use embedded_graphics::{pixelcolor::Rgb888, prelude::*};
                assert_eq!((panel.size().width as usize, panel.size().height as usize), built.size());
                panel.fill([0; 3]);
                Pixel(Point::zero(), Rgb888::WHITE).draw(&mut panel).unwrap();
                assert_eq!(panel.get(panel.index_at(0, 0).unwrap()), Ok([255; 3]));
            }
        )+};
    }
    check!(Deg0 Deg90 Deg180 Deg270);
}
