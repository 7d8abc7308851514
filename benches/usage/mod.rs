//! The most memory that any finished child of this process has had.

#[cfg(unix)]
pub fn peak_bytes() -> Option<f64> {
    use nix::sys::resource::{UsageWho, getrusage};
    let unit = if cfg!(target_vendor = "apple") { 1.0 } else { 1024.0 };
    Some(getrusage(UsageWho::RUSAGE_CHILDREN).ok()?.max_rss() as f64 * unit)
}

#[cfg(not(unix))]
pub fn peak_bytes() -> Option<f64> {
    None
}
