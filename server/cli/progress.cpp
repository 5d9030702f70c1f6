#include "cli/progress.h"

#include <iostream>

#include <fmt/format.h>

#include "report/wording.h"
#include "support/os/process.h"

namespace hindsight::cli {

ProgressLine::ProgressLine() : enabled_(os::is_terminal(os::Output::Error)) {}

void ProgressLine::show(std::string_view activity) const {
  if (enabled_) std::cerr << fmt::format("\r{}\x1b[K", activity);
}

void ProgressLine::start_verifying(std::size_t assertions) {
  assertions_ = assertions;
  show_counts();
}

void ProgressLine::count(const workspace::Result& result) {
  ++done_;
  if (result.outcome.verdict == engine::Verdict::Alarm) ++alarms_;
  if (result.outcome.verdict == engine::Verdict::Unknown) ++unknown_;
  show_counts();
}

void ProgressLine::show_counts() const {
  show(fmt::format("Verifying {}/{}: {}, {} unknown", done_, assertions_, report::counted(alarms_, "alarm"), unknown_));
}

}  // namespace hindsight::cli
