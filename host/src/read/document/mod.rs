//! JSON and XML.

pub(crate) mod path;
