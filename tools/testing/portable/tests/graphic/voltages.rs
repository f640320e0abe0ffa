// SPDX-License-Identifier: GPL-2.0

//! Vop arithmetic and temperature compensation.

use crate::for_all;
use crate::tables;
use lcd_portable::vop::{Compensation, Curve, Range, Scale};
use proptest::{collection::btree_map, prelude::*};

fn curve(cells: &[i32]) -> Option<Curve> {
    Curve::from_cells(&Vec::from_iter(cells.iter().map(|&cell| cell as u32))).ok()
}

#[test]
fn the_modules_curves_pass_through_their_datasheets_figures() {
    let offsets = |curve: Curve| [-40, -20, -5, 25, 50, 70, 90].map(|c| curve.offset_mv(c * 1000));
    assert_eq!(
        offsets(*tables::ssd1805::PE12864LRF.glass.curve.unwrap()),
        [300, 300, 300, 0, -200, -200, -200]
    );
    assert_eq!(
        offsets(*tables::nt7108::GE_G12864A.glass.curve.unwrap()),
        [1650, 1650, 1100, 0, -750, -1350, -1350]
    );
    assert_eq!(
        offsets(*tables::st7066u::RC1602B.glass.curve.unwrap()),
        [1500, 1500, 1000, 0, -278, -500, -500]
    );
}

#[test]
fn a_curve_has_two_to_sixteen_rising_points() {
    let points = |count: i32| curve(&Vec::from_iter((0..count).flat_map(|at| [at - 5, 7])));
    assert_eq!(
        [0, 1, 2, 16, 17].map(|count| points(count).is_some()),
        [false, false, true, true, false]
    );
    assert_eq!(curve(&[0, 1, 5, 2, 9]), None);
    assert_eq!(curve(&[5, 1, 5, 2]), None);
    assert_eq!(curve(&[5, 1, -5, 2]), None);
}

#[test]
fn any_curve_agrees_with_floating_point() {
    let cell = || prop_oneof![-100_000..100_000, any::<i32>()];
    for_all(
        2000,
        (btree_map(cell(), any::<i32>(), 2..=16), cell()),
        |(points, at)| {
            let exact = |at: i32| {
                let below = points.range(..=at).next_back();
                let above = points.range(at..).next();
                let [(t0, v0), (t1, v1)] = [below.or(above), above.or(below)]
                    .map(|point| point.map(|(&t, &v)| (f64::from(t), f64::from(v))).unwrap());
                v0 + (v1 - v0) * (f64::from(at) - t0) / (t1 - t0).max(1.0)
            };
            let cells = Vec::from_iter(points.iter().flat_map(|(&t, &v)| [t, v]));
            let offset_mv = f64::from(curve(&cells).unwrap().offset_mv(at));
            assert!((offset_mv - (exact(at) - exact(25_000)) / 1000.0).abs() < 0.51);
        },
    );
}

#[test]
fn small_changes_of_temperature_are_ignored() {
    let mut state =
        Compensation::new(*tables::nt7108::GE_G12864A.glass.curve.unwrap(), None).unwrap();
    let offsets = [26_000, 27_999, 24_001, 28_000, 26_100, 26_000].map(|reading| {
        assert!(!state.update(Some(reading)));
        state.offset_mv()
    });
    assert_eq!(offsets, [-30, -30, -30, -90, -90, -30]);
    assert!(Compensation::new(
        *tables::nt7108::GE_G12864A.glass.curve.unwrap(),
        Some(20_001)
    )
    .is_err());
}

#[test]
fn a_failing_sensor_means_room_temperature_and_one_line() {
    let mut state =
        Compensation::new(*tables::nt7108::GE_G12864A.glass.curve.unwrap(), None).unwrap();
    let mut lines = 0;
    for reading in [Some(70_000), None, None, Some(70_000), Some(-274_000)].repeat(20) {
        lines += u32::from(state.update(reading));
        assert_eq!(
            state.offset_mv(),
            if reading == Some(70_000) { -1350 } else { 0 }
        );
    }
    assert_eq!(lines, 1);
    assert!((0..10).all(|_| !state.update(Some(0))));
    assert!(
        state.update(None),
        "a new outage, after a spell of good readings"
    );
}

#[test]
fn a_range_can_only_be_narrowed_and_is_never_left() {
    let range = tables::nt7108::GE_G12864A.glass.vop.unwrap().range;
    assert_eq!(
        range.narrow([8_000_001, 9_000_999]),
        Ok(Range::spanning(8001, 9000))
    );
    for cells in [
        [7_599_000, 9_000_000],
        [8_000_000, 10_601_000],
        [9_000_000, 8_000_000],
    ] {
        assert_eq!(range.narrow(cells).unwrap_err().name, "vop-range-microvolt");
    }
    let shifted = [i32::MIN, -50, i32::MAX].map(|offset_mv| range.shift(8950, offset_mv));
    assert_eq!(shifted, [7600, 8900, 10_600]);
}

#[test]
fn a_scale_of_either_slope_finds_the_nearest_step_within_its_limit() {
    let point = || (0..64u8, 1..15_000_000u32);
    for_all(500, ([point(), point()], 0..20_000u32), |(points, mv)| {
        let Some(scale) = Scale::through(points, 15_000) else {
            return assert_eq!(points[0].0, points[1].0);
        };
        for (contrast, microvolts) in points {
            assert!(scale.millivolts(contrast).abs_diff(microvolts / 1000) <= 1);
        }
        let (lowest, highest) = scale.contrasts();
        let nearest = scale.nearest(mv);
        let miss = |step| scale.millivolts(step).abs_diff(mv);
        assert!((lowest..=highest).contains(&nearest) && scale.range().max_mv() <= 15_000);
        assert!((lowest..=highest).all(|step| miss(step) >= miss(nearest)));
    });
}
