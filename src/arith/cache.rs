//! A table that all jobs share, and that a forked process can still use.
//!
//! A fork copies a lock but not the thread that holds it, so the child would wait for ever. Here a child that finds
//! the lock taken starts a table of its own. So between two locks a table may go back to its first state.

use std::process;
use std::sync::{
    LockResult, OnceLock, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard, TryLockError, TryLockResult,
};

pub(crate) struct Cache<T> {
    empty: fn() -> T,
    table: OnceLock<Box<Table<T>>>,
}

struct Table<T> {
    contents: RwLock<T>,
    /// The process that made it.
    process: u32,
    /// Takes its place once it is in use.
    successor: Cache<T>,
}

impl<T> Cache<T> {
    pub(crate) const fn new(empty: fn() -> T) -> Self {
        Self { empty, table: OnceLock::new() }
    }

    pub(crate) fn read(&self) -> RwLockReadGuard<'_, T> {
        self.lock(RwLock::try_read, RwLock::read)
    }

    /// The contents must be consistent wherever the holder can fail.
    pub(crate) fn write(&self) -> RwLockWriteGuard<'_, T> {
        self.lock(RwLock::try_write, RwLock::write)
    }

    fn lock<'a, Guard>(
        &'a self,
        attempt: fn(&'a RwLock<T>) -> TryLockResult<Guard>,
        wait: fn(&'a RwLock<T>) -> LockResult<Guard>,
    ) -> Guard {
        let table = self.table.get_or_init(|| self.table_of(process::id()));
        if table.successor.table.get().is_some() {
            return table.successor.lock(attempt, wait);
        }
        match attempt(&table.contents) {
            Ok(guard) => guard,
            Err(TryLockError::WouldBlock) if table.process != process::id() => table.successor.lock(attempt, wait),
            Err(TryLockError::WouldBlock) => wait(&table.contents).unwrap_or_else(PoisonError::into_inner),
            Err(TryLockError::Poisoned(poison)) => poison.into_inner(),
        }
    }

    fn table_of(&self, process: u32) -> Box<Table<T>> {
        Box::new(Table { contents: RwLock::new((self.empty)()), process, successor: Self::new(self.empty) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_that_another_process_took_is_passed_over() {
        let cache = Cache::new(|| 0);
        cache.table.get_or_init(|| cache.table_of(process::id() + 1));
        *cache.write() = 1;
        let held = cache.read();
        assert_eq!(*held, 1);
        *cache.write() += 5;
        drop(held);
        assert_eq!(*cache.read(), 5);
    }
}
