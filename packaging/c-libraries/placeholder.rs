//! `cargo package` refuses a package that has no target in its own folder.
