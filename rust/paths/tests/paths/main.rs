//! Through the crate's public face.
#![allow(clippy::unwrap_used)]

mod address;
mod mention;
mod windows;
