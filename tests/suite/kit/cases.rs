//! Running all of a test's cases before failing, so that the message shows the pattern.

use std::fmt::Display;

const FAILURES_SHOWN: usize = 12;

/// Fails the test when it is dropped, if any case failed or there was none.
#[derive(Default)]
pub struct Cases {
    count: usize,
    failures: Vec<String>,
}

impl Cases {
    pub fn check(&mut self, holds: bool, case: impl Display) {
        self.count += 1;
        if !holds {
            self.failures.push(case.to_string());
        }
    }

    /// For a judge that says what it found wrong.
    pub fn check_sound(&mut self, verdict: Result<(), String>, case: impl Display) {
        let fault = verdict.err();
        self.check(fault.is_none(), format_args!("{case}: {}", fault.unwrap_or_default()));
    }
}

impl Drop for Cases {
    fn drop(&mut self) {
        if std::thread::panicking() {
            return;
        }
        assert!(self.count > 0, "no case was checked");
        let stride = self.failures.len().div_ceil(FAILURES_SHOWN).max(1);
        let shown: Vec<_> = self.failures.iter().step_by(stride).cloned().collect();
        let (failed, count) = (self.failures.len(), self.count);
        assert!(failed == 0, "{failed} of {count} cases failed, such as:\n{}", shown.join("\n"));
    }
}
