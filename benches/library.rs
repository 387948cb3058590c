//! Shared libraries opened by name, so that there is no doubt whose function is timed.

use std::ffi::{CStr, CString, c_void};
use std::ptr::null_mut;

pub fn fail(message: &str) -> ! {
    eprintln!("{message}");
    std::process::exit(2);
}

pub struct Library(*mut c_void);

impl Library {
    pub fn open(name: &str) -> Option<Self> {
        let name = CString::new(name).ok()?;
        // SAFETY: the name is a C string, and these libraries are harmless to load.
        let handle = unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_NOW | libc::RTLD_LOCAL) };
        (!handle.is_null()).then_some(Self(handle))
    }

    fn has(&self, name: &CStr) -> bool {
        // SAFETY: the handle is open, and the name is a C string.
        !unsafe { libc::dlsym(self.0, name.as_ptr()) }.is_null()
    }

    /// # Safety
    /// `Pointer` must be the type of a pointer to that function.
    pub unsafe fn function<Pointer: Copy>(&self, name: &str) -> Pointer {
        const RTLD_DL_LINKMAP: i32 = 2;
        let c_name = CString::new(name).expect("a symbol has no NUL");
        let (mut opened, mut owner): (*mut c_void, *mut c_void) = (null_mut(), null_mut());
        // SAFETY: the handle is open, each out-pointer has the type that its request writes, and
        // the caller vouches for `Pointer`.
        unsafe {
            let symbol = libc::dlsym(self.0, c_name.as_ptr());
            let mut info: libc::Dl_info = std::mem::zeroed();
            libc::dlinfo(self.0, libc::RTLD_DI_LINKMAP, (&raw mut opened).cast());
            libc::dladdr1(symbol, &raw mut info, &raw mut owner, RTLD_DL_LINKMAP);
            if symbol.is_null() || owner != opened {
                fail(&format!("{name} is not in the library that should have it"));
            }
            std::mem::transmute_copy(&symbol)
        }
    }
}

pub struct Libraries {
    pub ours: Library,
    pub ours_without_fma: Library,
    pub ours_without_avx512: Library,
    pub bare: Library,
    /// The plain loops over a matrix.
    pub plain: Library,
    pub eigen: Option<Library>,
    pub glibc: Library,
    pub libmvec: Option<Library>,
    pub sleef: Option<Library>,
    pub openblas: Option<Library>,
    /// libstdc++'s function of three operands.
    pub standard: Option<Library>,
}

impl Libraries {
    pub fn open() -> Self {
        let built = |variable: &str| -> Library {
            let library = std::env::var(variable)
                .ok()
                .and_then(|path| Library::open(&path));
            library.unwrap_or_else(|| fail("the built library is missing: run `make bench`"))
        };
        let if_built =
            |variable: &str| -> Option<Library> { Library::open(&std::env::var(variable).ok()?) };
        Self {
            ours: built("HYPOT_LIBRARY"),
            ours_without_fma: built("HYPOT_BASELINE"),
            ours_without_avx512: built("HYPOT_AVX2"),
            bare: built("HYPOT_BARE"),
            glibc: Library::open("libm.so.6").unwrap_or_else(|| fail("the benchmarks need glibc")),
            libmvec: Library::open("libmvec.so.1")
                .filter(|libmvec| libmvec.has(c"_ZGVdN4vv_hypot")),
            sleef: Library::open("libsleef.so"),
            openblas: Library::open("libopenblas.so.0"),
            standard: if_built("HYPOT_STANDARD"),
            plain: built("HYPOT_PLAIN"),
            eigen: if_built("HYPOT_EIGEN"),
        }
    }
}
