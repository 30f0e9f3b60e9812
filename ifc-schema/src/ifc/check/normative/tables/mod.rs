//! The facts that the rules look up. Those of the EPSG dataset are IOGP's, and the others are
//! from buildingSMART's specifications and its service.

pub mod deprecated;
pub mod epsg;
pub mod sets;
