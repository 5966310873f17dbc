//! Keeps what was computed from some documents, until one of them is replaced.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, Weak};

use crate::files::{Document, lock};

/// A value must not hold its documents, or it would never be dropped.
pub struct Memo<V>(Mutex<HashMap<Vec<usize>, Entry<V>>>);

struct Entry<V> {
    /// These also keep the addresses in the key from being used again.
    inputs: Vec<Weak<Document>>,
    value: Arc<OnceLock<Arc<V>>>,
}

impl<V> Default for Memo<V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<V> Memo<V> {
    pub fn get(&self, inputs: &[Arc<Document>], compute: impl FnOnce() -> V) -> Arc<V> {
        let key: Vec<usize> = inputs.iter().map(|input| Arc::as_ptr(input).addr()).collect();
        let mut entries = lock(&self.0);
        if !entries.contains_key(&key) {
            entries.retain(|_, entry| entry.inputs.iter().all(|input| input.strong_count() > 0));
        }
        let inputs = inputs.iter().map(Arc::downgrade).collect();
        let value =
            entries.entry(key).or_insert(Entry { inputs, value: Arc::default() }).value.clone();
        drop(entries);
        value.get_or_init(|| Arc::new(compute())).clone()
    }
}
