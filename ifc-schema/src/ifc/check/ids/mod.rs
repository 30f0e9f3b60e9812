//! Information Delivery Specifications.
