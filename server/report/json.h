#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "report/report.h"

namespace hindsight::report {

/// The `version` of a JSON report. Fields may be added without changing it.
inline constexpr int kJsonVersion = 1;

inline constexpr std::size_t kLargestReport = std::size_t{512} << 20U;

std::string to_json(const Report& report);

/// Throws `InputError`, naming the file, if it is not a JSON report of a version that this program knows.
Report read_report(const std::filesystem::path& file);

}  // namespace hindsight::report
