//! Shared libraries opened by name, so that there is no doubt whose function is timed.

use crate::workload::Format;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::{CStr, CString, c_void};
use std::ptr::null_mut;

pub fn fail(message: &str) -> ! {
    eprintln!("{message}");
    std::process::exit(2);
}

/// A function, whose type its caller must know.
pub type Address = *const c_void;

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

    /// The function of that name, with the format's suffix after its `hypot`.
    pub fn find(&self, format: Format, name: &str) -> Address {
        self.address(&name.replacen("hypot", &format!("hypot{}", format.suffix()), 1))
    }

    pub fn address(&self, name: &str) -> Address {
        const RTLD_DL_LINKMAP: i32 = 2;
        let c_name = CString::new(name).expect("a symbol has no NUL");
        let (mut opened, mut owner): (*mut c_void, *mut c_void) = (null_mut(), null_mut());
        // SAFETY: the handle is open, and each out-pointer has the type that its request writes.
        unsafe {
            let symbol = libc::dlsym(self.0, c_name.as_ptr());
            let mut info: libc::Dl_info = std::mem::zeroed();
            libc::dlinfo(self.0, libc::RTLD_DI_LINKMAP, (&raw mut opened).cast());
            libc::dladdr1(symbol, &raw mut info, &raw mut owner, RTLD_DL_LINKMAP);
            if symbol.is_null() || owner != opened {
                fail(&format!("{name} is not in the library that should have it"));
            }
            symbol
        }
    }
}

/// The path of a library that make has built from this folder.
fn peer(name: &str) -> String {
    format!("{}/{name}.so", std::env::var("HYPOT_PEERS").unwrap_or_default())
}

fn built(path: &str) -> Library {
    Library::open(path).unwrap_or_else(|| fail("a built library is missing: run `make bench`"))
}

/// The loop `{name}_{c_type}` of callers.c, in a copy of that library that serves only `function`.
/// An indirect call that has had several targets is predicted more slowly, and the penalty depends
/// on the callee: it can add a third to the time of libmvec's functions.
pub fn call_site(function: Address, name: &str, c_type: &str) -> Address {
    thread_local!(static COPIES: RefCell<HashMap<Address, Library>> = RefCell::default());
    COPIES.with_borrow_mut(|copies| {
        let path = peer(&format!("callers-{}", copies.len()));
        let copy = copies.entry(function).or_insert_with(|| {
            if let Err(error) = std::fs::copy(peer("callers"), &path) {
                fail(&format!("cannot write {path}: {error}"));
            }
            let copy = built(&path);
            // Another process would otherwise overwrite the file while this one has it mapped.
            std::fs::remove_file(&path).expect("it has just been written");
            copy
        });
        copy.address(&format!("{name}_{c_type}"))
    })
}

/// Our library and the peers that we compile, all for one width of register.
pub struct Width {
    pub name: &'static str,
    pub bytes: usize,
    pub ours: Library,
    pub bare: Library,
    /// The plain loops over a matrix.
    pub plain: Library,
    pub eigen: Option<Library>,
}

pub struct Libraries {
    /// AVX2, and then AVX-512 if the CPU has it.
    pub widths: Vec<Width>,
    pub ours_without_fma: Library,
    pub plain_for_sse2: Library,
    pub glibc: Library,
    pub libmvec: Option<Library>,
    pub sleef: Option<Library>,
    pub openblas: Option<Library>,
    /// libstdc++'s function of three operands.
    pub standard: Option<Library>,
    /// CORE-MATH's function for binary128.
    pub core_math_quad: Option<Library>,
}

impl Libraries {
    pub fn open() -> Self {
        let ours =
            |variable: &str| -> Library { built(&std::env::var(variable).unwrap_or_default()) };
        let width = |name: &'static str, bytes: usize, variable: &str| -> Width {
            let of_width = |stem: &str| -> String { peer(&format!("{stem}-{}", 8 * bytes)) };
            Width {
                name,
                bytes,
                ours: ours(variable),
                bare: built(&of_width("bare")),
                plain: built(&of_width("plain")),
                eigen: Library::open(&of_width("eigen")),
            }
        };
        let mut widths = vec![width("AVX2", 32, "HYPOT_AVX2")];
        if is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
        {
            widths.push(width("AVX-512", 64, "HYPOT_LIBRARY"));
        } else {
            widths[0].ours = ours("HYPOT_LIBRARY");
        }
        Self {
            widths,
            ours_without_fma: ours("HYPOT_BASELINE"),
            plain_for_sse2: built(&peer("plain-128")),
            glibc: Library::open("libm.so.6").unwrap_or_else(|| fail("the benchmarks need glibc")),
            libmvec: Library::open("libmvec.so.1")
                .filter(|libmvec| libmvec.has(c"_ZGVdN4vv_hypot")),
            sleef: Library::open("libsleef.so"),
            openblas: Library::open("libopenblas.so.0"),
            standard: Library::open(&peer("standard")),
            core_math_quad: Library::open(&peer("core-math-quad")),
        }
    }

    pub fn say_what_is_missing(&self) {
        for (is_there, what) in [
            (self.widths.len() > 1, "AVX-512: this CPU lacks it"),
            (self.libmvec.is_some(), "libmvec: its hypot needs glibc 2.35 or later"),
            (self.sleef.is_some(), "SLEEF: install libsleef-dev to see it"),
            (self.standard.is_some(), "libstdc++: install g++ to see it"),
            (self.core_math_quad.is_some(), "CORE-MATH's binary128: install clang to see it"),
            (self.widest().eigen.is_some(), "Eigen: install g++ and libeigen3-dev to see it"),
            (
                self.openblas.is_some(),
                "OpenBLAS and LAPACK: install libopenblas0-serial to see them",
            ),
        ] {
            if !is_there {
                eprintln!("Leaving out {what}.");
            }
        }
    }

    pub fn nrm2(&self, format: Format) -> Option<Address> {
        let name = if format == Format::Binary64 { "cblas_dnrm2" } else { "cblas_snrm2" };
        Some(self.openblas.as_ref()?.address(name))
    }

    /// The width that a user of this CPU gets.
    pub fn widest(&self) -> &Width {
        &self.widths[self.widths.len() - 1]
    }

    pub fn ours(&self) -> &Library {
        &self.widest().ours
    }
}
