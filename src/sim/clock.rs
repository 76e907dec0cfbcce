//! Virtual time.

use core::{future::poll_fn, task::Poll, time::Duration};
use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

/// The virtual clock of a [`Bus`](super::Bus). As a delay, blocking or async, it moves time on and
/// returns at once. Clones are the same clock.
///
/// Needs the feature `sim`.
#[derive(Clone, Debug, Default)]
pub struct Clock {
    nanos: Arc<AtomicU64>,
}

impl Clock {
    /// The time since the clock was made.
    pub fn now(&self) -> Duration {
        Duration::from_nanos(self.nanos.load(Ordering::SeqCst))
    }

    /// Moves time on.
    pub fn advance(&self, by: Duration) {
        self.advance_to(self.now().saturating_add(by));
    }

    /// Moves time on to `time`, unless that has passed.
    pub fn advance_to(&self, time: Duration) {
        let nanos = time.as_nanos().try_into().unwrap_or(u64::MAX);
        self.nanos.fetch_max(nanos, Ordering::SeqCst);
    }
}

impl embedded_hal::delay::DelayNs for Clock {
    fn delay_ns(&mut self, ns: u32) {
        self.advance(Duration::from_nanos(ns.into()));
    }
}

impl embedded_hal_async::delay::DelayNs for Clock {
    async fn delay_ns(&mut self, ns: u32) {
        self.advance(Duration::from_nanos(ns.into()));
        // Like a real timer it gives other tasks a turn, and its caller a chance to cancel.
        yield_now().await;
    }
}

/// It is pending once.
pub(super) async fn yield_now() {
    let mut yielded = false;
    poll_fn(|context| {
        if core::mem::replace(&mut yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
