//! What the fuzz targets share.

pub mod arrays;
pub mod input;
#[path = "../../tests/support/mod.rs"]
pub mod support;
