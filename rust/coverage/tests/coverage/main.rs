//! One binary, to link once.
#![allow(clippy::unwrap_used)]

mod editing;
mod finding;
mod project;
mod reading;
mod searching;
mod writers;
