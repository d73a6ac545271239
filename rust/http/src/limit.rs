/// The largest body that is taken, in bytes, before and after it is decompressed.
pub const MAX_BODY: usize = 256 << 20;
/// The largest status line and headers.
pub const MAX_HEAD: usize = 1 << 20;
