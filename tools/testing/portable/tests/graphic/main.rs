// SPDX-License-Identifier: GPL-2.0

//! The three graphic controllers against their simulators, and the arithmetic that they share.

mod bench;
mod conversion;
mod drawing;
mod faults;
mod other_glass;
mod pictures;
mod planner;
mod properties;
mod sequences;
mod settings;
mod tables;
mod timing;
mod traffic;
mod voltages;
mod wiring;

use proptest::{
    strategy::Strategy,
    test_runner::{Config, RngAlgorithm, TestRng, TestRunner},
};

/// Runs `test` on the same `cases` values every time, and shrinks one that fails.
#[track_caller]
fn for_all<S: Strategy>(cases: u32, values: S, test: impl Fn(S::Value)) {
    let config = Config {
        cases,
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let outcome = TestRunner::new_with_rng(config, rng).run(&values, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
}
