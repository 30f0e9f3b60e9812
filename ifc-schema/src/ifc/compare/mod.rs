//! How two models differ.
