//! libxml2, through its C interface.

use std::{
    cell::Cell,
    ffi::{c_char, c_int, c_void},
    ptr::{NonNull, null, null_mut},
};

type Handle = *mut c_void;

/// The start of `xmlError`.
#[repr(C)]
struct Error {
    domain: c_int,
    code: c_int,
    message: *const c_char,
    level: c_int,
}

unsafe extern "C" {
    fn xmlSetStructuredErrorFunc(context: Handle, handler: extern "C" fn(Handle, &Error));
    fn xmlReadMemory(
        xml: *const u8,
        length: c_int,
        url: *const c_char,
        encoding: *const c_char,
        options: c_int,
    ) -> Handle;
    fn xmlFreeDoc(document: Handle);
    fn xmlSchemaNewMemParserCtxt(xsd: *const u8, length: c_int) -> Handle;
    fn xmlSchemaParse(parser: Handle) -> Handle;
    fn xmlSchemaFreeParserCtxt(parser: Handle);
    fn xmlSchemaFree(schema: Handle);
    fn xmlSchemaNewValidCtxt(schema: Handle) -> Handle;
    fn xmlSchemaValidateDoc(validation: Handle, document: Handle) -> c_int;
    fn xmlSchemaFreeValidCtxt(validation: Handle);
}

const NO_NETWORK: c_int = 1 << 11;
const HUGE_VALUES: c_int = 1 << 19;

thread_local! {
    /// A fault of namespaces is told to the handler, and still gives a document.
    static HAS_FAILED: Cell<bool> = const { Cell::new(false) };
}

extern "C" fn note(_: Handle, error: &Error) {
    const ERROR: c_int = 2;
    // Namespaces in XML 1.0, section 8, asks no processor to check that a name is a URI.
    const NAMESPACE_IS_NO_URI: c_int = 99;
    if error.level >= ERROR && error.code != NAMESPACE_IS_NO_URI {
        HAS_FAILED.set(true);
    }
}

fn listen() {
    HAS_FAILED.set(false);
    // SAFETY: the handler has the type that libxml2 calls, and uses no context.
    unsafe { xmlSetStructuredErrorFunc(null_mut(), note) }
}

fn length(bytes: &[u8]) -> c_int {
    bytes.len().try_into().expect("no test input has 2 GiB")
}

/// Whether `xml` is well-formed, and `test` holds for its document.
fn holds_for(xml: &[u8], test: impl FnOnce(Handle) -> bool) -> bool {
    listen();
    // SAFETY: the slice is read during the call, and the document is freed once, after its use.
    unsafe {
        let options = NO_NETWORK | HUGE_VALUES;
        let document = xmlReadMemory(xml.as_ptr(), length(xml), null(), null(), options);
        let holds = !document.is_null() && !HAS_FAILED.get() && test(document);
        xmlFreeDoc(document);
        holds
    }
}

pub struct Libxml2(NonNull<c_void>);

impl Libxml2 {
    /// There is none if libxml2 refuses the schema.
    pub fn new(xsd: &[u8]) -> Option<Self> {
        listen();
        // SAFETY: the slice outlives the parser, and the schema does not refer to either.
        unsafe {
            let parser = xmlSchemaNewMemParserCtxt(xsd.as_ptr(), length(xsd));
            let schema = xmlSchemaParse(parser);
            xmlSchemaFreeParserCtxt(parser);
            NonNull::new(schema).map(Self)
        }
    }

    pub fn is_well_formed(xml: &[u8]) -> bool {
        holds_for(xml, |_| true)
    }

    pub fn accepts(&self, xml: &[u8]) -> bool {
        // SAFETY: the schema and the document outlive the validation, which is freed once.
        holds_for(xml, |document| unsafe {
            let validation = xmlSchemaNewValidCtxt(self.0.as_ptr());
            let is_valid = xmlSchemaValidateDoc(validation, document) == 0;
            xmlSchemaFreeValidCtxt(validation);
            is_valid
        })
    }
}

impl Drop for Libxml2 {
    fn drop(&mut self) {
        // SAFETY: it came from `xmlSchemaParse`, and is freed once.
        unsafe { xmlSchemaFree(self.0.as_ptr()) }
    }
}
