// SPDX-License-Identifier: GPL-2.0

//! What the manual says of the checkout is true.

mod interface;
mod references;
mod shape;

/// Fails with all the complaints at once, provided that something was looked at.
#[track_caller]
fn assert_none(verdicts: impl IntoIterator<Item = Option<String>>) {
    let verdicts = Vec::from_iter(verdicts);
    assert!(!verdicts.is_empty(), "nothing was checked");
    let complaints = Vec::from_iter(verdicts.into_iter().flatten());
    assert!(complaints.is_empty(), "\n{}", complaints.join("\n"));
}
