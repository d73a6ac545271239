//! Gives freed memory back to the system.

/// glibc keeps the small blocks that other threads have freed. Other systems' allocators return them unasked.
pub fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // It takes no pointer, and locks each arena itself.
        #[allow(unsafe_code)]
        unsafe extern "C" {
            safe fn malloc_trim(spare: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}
