//! Xerces-C, through the bridge in `xerces.cpp`.

use std::{ffi::c_void, ptr::NonNull};

unsafe extern "C" {
    fn xerces_new(xsd: *const u8, length: usize) -> Option<NonNull<c_void>>;
    fn xerces_accepts(xerces: NonNull<c_void>, xml: *const u8, length: usize) -> bool;
    fn xerces_free(xerces: NonNull<c_void>);
}

pub struct Xerces(NonNull<c_void>);

impl Xerces {
    /// There is none if Xerces refuses the schema.
    pub fn new(xsd: &[u8]) -> Option<Self> {
        // SAFETY: the bridge reads the slice during the call, and catches every exception.
        unsafe { xerces_new(xsd.as_ptr(), xsd.len()) }.map(Self)
    }

    pub fn accepts(&self, xml: &[u8]) -> bool {
        // SAFETY: the parser lives as long as `self`, which no other thread can have.
        unsafe { xerces_accepts(self.0, xml.as_ptr(), xml.len()) }
    }
}

impl Drop for Xerces {
    fn drop(&mut self) {
        // SAFETY: it came from `xerces_new`, and is freed once.
        unsafe { xerces_free(self.0) }
    }
}
