#pragma once

#include <filesystem>
#include <string>

#include "report/report.h"

namespace hindsight::report {

struct TextStyle {
  bool colour = false;
  /// Also refutations, accepted findings, every alarm's own witness, and whole histories.
  bool verbose = false;
  /// Rare and doubtful alarms in full too, as when the user asks about one line.
  bool every_alarm = false;
  /// The folder that `Report::sources` start from, if known. Paths are then shown from the working directory.
  std::filesystem::path base;
};

std::string to_text(const Report& report, const TextStyle& style);

}  // namespace hindsight::report
