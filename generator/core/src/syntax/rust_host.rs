//! Lets syn work on deeply nested code, and while ll1 is called from a procedural macro.
//!
//! Inside a macro, proc-macro2 hands its work to the compiler. The compiler answers only on the
//! macro's own thread, and gives no offsets in a text. So proc-macro2 is switched to its own
//! implementation for as long as any grammar is being processed.

use std::sync::{Mutex, PoisonError};

/// How many [`OwnTokens`] exist. The switch is one for the whole process.
static HOLDERS: Mutex<usize> = Mutex::new(0);

/// While one exists, proc-macro2 does not call the compiler. Drop it on the caller's thread, where
/// proc-macro2 then finds out anew whether it is inside a macro.
struct OwnTokens(());

impl OwnTokens {
    fn hold() -> Self {
        let mut holders = HOLDERS.lock().unwrap_or_else(PoisonError::into_inner);
        *holders += 1;
        proc_macro2::fallback::force();
        Self(())
    }
}

impl Drop for OwnTokens {
    fn drop(&mut self) {
        let mut holders = HOLDERS.lock().unwrap_or_else(PoisonError::into_inner);
        *holders -= 1;
        if *holders == 0 {
            proc_macro2::fallback::unforce();
        }
    }
}

/// Runs `work` on a stack that holds the deepest Rust code and rule chain within the limits.
pub fn with_deep_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    const STACK_BYTES: usize = 128 << 20;
    let _tokens = OwnTokens::hold();
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
