//! Panels.

use embedded_graphics_core::prelude::*;
use is31fl::{
    Blocking,
    board::*,
    matrix::{AnyMatrix, HasFaultTest, HasFineLevels, MatrixChip},
};
use smart_leds_trait::{RGB8, SmartLedsWrite};

use crate::{any, keep, opaque::Opaque};

pub fn panels<C: AnyMatrix>() {
    let (mut mono, mut rgb) = (common::<C, Mono>(), common::<C, Rgb>());
    call!(mono: draw_iter([any()]), clear(any()), fill_solid(any(), any()),
        fill_contiguous(any(), any::<&[_]>().iter().copied()));
    call!(rgb: draw_iter([any()]), fill_solid(any(), any()), set_white_balance(any()),
        fill_contiguous(any(), any::<&[_]>().iter().copied()),
        write(any::<&[RGB8]>().iter().copied()));
    keep(Layout::<C, Rgb, 3>::new(any(), any()));
    keep(any::<Grid<3>>().tiled(any(), any()).rotated(any()).size());
    keep(Grid::from_layout(any::<Layout<C, Rgb, 3>>()).with_color_order(any()));
}

pub fn with_test<C: HasFaultTest>() {
    test::<C, Mono>();
    test::<C, Rgb>();
}

fn test<C: HasFaultTest, K: LedKind>() {
    keep(any::<Panel<C, Opaque, K, 3, Blocking, C::Kind>>().detect_faults(&mut Opaque));
    let faults = any::<PanelFaults<C, K, 3, C::Kind>>();
    faults.iter().for_each(keep);
    keep((faults.health(any()), faults.is_complete()));
}

pub fn with_auto_breath<C: MatrixChip>() {
    let mut panel = any::<Panel<C, Opaque, Rgb, 3>>();
    call!(panel:
        set_pattern(any(), any()), set_mode(any(), any()), set_rgb_modes(any(), any()), timebase(),
        start_breathing(), stop_breathing(), take_interrupts(),
    );
}

pub fn with_fine_levels<C: HasFineLevels>() {
    keep(any::<&mut Panel<C, Opaque, Mono, 3>>().set_level(any(), any()));
    keep(any::<&mut Panel<C, Opaque, Rgb, 3>>().set_level(any(), any()));
}

fn common<C: AnyMatrix, K: LedKind>() -> Panel<C, Opaque, K, 3, Blocking, C::Kind> {
    let mut panel = Panel::<C, Opaque, K, 3, Blocking, _>::new(any(), any());
    call!(panel:
        set(any(), any::<K::Color>()), set_pwm(any(), any::<K::Color>()), get(any()),
        fill(any::<K::Color>()),
        set_colors(any::<&[K::Color]>().iter().copied()), set_gamma(any()), set_global_current(any()),
        needs_flush(),
        set_power_limit(any(), any()), clear_power_limit(),
        init(any(), &mut Opaque), flush(), flush_slice(any()), restore(), shutdown(), wake(),
        set_enabled(any(), any()), effective_global_current(), refresh(), check_power(),
        assume_initialized(any()), set_rotation(any()), index_at(any(), any()),
        set_present(any(), any()), find_absent_chips(),
        hardware_shutdown(&mut Opaque), hardware_wake(&mut Opaque, &mut Opaque),
    );
    panel.failed_chips().chain(panel.absent_chips()).for_each(keep);
    keep(panel.layout().position(any()));
    keep((panel.layout().size(), panel.layout().index_at(any(), any())));
    panel
}
