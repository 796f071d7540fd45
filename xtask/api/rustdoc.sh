#!/bin/sh
# Rustdoc's JSON is unstable. Only rustdoc is let off: if Cargo saw this variable, it would rebuild
# the dependencies that watch it.
RUSTC_BOOTSTRAP=1 exec rustdoc "$@"
