//! Vectorscan or Hyperscan, whichever is installed as `libhs.so.5`.

use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

use libloading::Library;

const BLOCK_MODE: c_uint = 1;

type Handle = *mut c_void;

type Compile = unsafe extern "C" fn(
    *const *const c_char,
    *const c_uint,
    *const c_uint,
    c_uint,
    c_uint,
    *const c_void,
    *mut Handle,
    *mut Handle,
) -> c_int;
type Allocate = unsafe extern "C" fn(Handle, *mut Handle) -> c_int;
type OnMatch = extern "C" fn(c_uint, u64, u64, c_uint, Handle) -> c_int;
type Scan = unsafe extern "C" fn(Handle, *const u8, c_uint, c_uint, Handle, OnMatch, Handle) -> c_int;

/// A database, which is never freed.
pub struct Vectorscan {
    pub rules: usize,
    _library: Library,
    scan: Scan,
    database: Handle,
    scratch: Handle,
}

impl Vectorscan {
    /// With the rules that it accepts, and nothing if it is missing or accepts none. It has no flags: so it reads bytes,
    /// knows no Unicode, and reports only where matches end.
    pub fn new(regexes: &[String]) -> Option<Self> {
        Self::compile(regexes).or_else(|| {
            let is_accepted = |regex: &&String| Self::compile(std::slice::from_ref(regex)).is_some();
            Self::compile(&Vec::from_iter(regexes.iter().filter(is_accepted).cloned()))
        })
    }

    fn compile(regexes: &[String]) -> Option<Self> {
        let regexes = Vec::from_iter(regexes.iter().map(|regex| CString::new(regex.as_str()).unwrap()));
        let pointers = Vec::from_iter(regexes.iter().map(|regex| regex.as_ptr()));
        let (count, ids) = (pointers.len() as c_uint, Vec::from_iter(0..pointers.len() as c_uint));
        let (mut database, mut scratch, mut error) = (null_mut(), null_mut(), null_mut());
        // SAFETY: The types are those in `hs_compile.h` and `hs_runtime.h`, and both arrays have `count` elements.
        unsafe {
            let library = Library::new("libhs.so.5").ok()?;
            let compile = *library.get::<Compile>(b"hs_compile_multi").ok()?;
            if compile(
                pointers.as_ptr(),
                null(),
                ids.as_ptr(),
                count,
                BLOCK_MODE,
                null(),
                &mut database,
                &mut error,
            ) != 0
            {
                return None;
            }
            assert_eq!(library.get::<Allocate>(b"hs_alloc_scratch").ok()?(database, &mut scratch), 0);
            Some(Self {
                rules: regexes.len(),
                scan: *library.get(b"hs_scan").ok()?,
                database,
                scratch,
                _library: library,
            })
        }
    }

    pub fn count(&self, text: &str) -> usize {
        extern "C" fn add_one(_: c_uint, _: u64, _: u64, _: c_uint, count: Handle) -> c_int {
            // SAFETY: This is the pointer to `count` below.
            unsafe { *count.cast::<usize>() += 1 };
            0
        }
        let (mut count, len) = (0_usize, text.len().try_into().unwrap());
        // SAFETY: The scratch space was made for this database, and only this thread uses it.
        let status = unsafe {
            (self.scan)(self.database, text.as_ptr(), len, 0, self.scratch, add_one, (&raw mut count).cast())
        };
        assert_eq!(status, 0);
        count
    }
}
