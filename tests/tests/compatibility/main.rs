//! Snapshots of emitted source. The cases in `tests/cases/compatibility` run as fixtures.

mod emitted;
