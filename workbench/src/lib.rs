//! Tools that work from a profile.
