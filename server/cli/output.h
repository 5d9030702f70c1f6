#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "report/report.h"

namespace hindsight::cli {

enum class Format { Text, Json, Sarif, Html };

struct OutputOptions {
  /// None: by the extension of `file`, or else `usual_format`.
  std::optional<Format> format;
  Format usual_format = Format::Text;
  /// None: standard output.
  std::optional<std::filesystem::path> file;
  bool verbose = false;
};

/// Makes the file's folder, and throws `InputError` now if writing the file would fail after a long run.
void prepare_output(const OutputOptions& options);

/// A reader sees the old file or the whole new one, never a part. It keeps its permissions. Throws `InputError`.
void write_atomically(const std::filesystem::path& file, std::string_view content);

/// Writes the report and returns the exit status that it calls for. `base` is as in `report::TextStyle`.
int deliver(const report::Report& report, const OutputOptions& options, const std::filesystem::path& base = {});

}  // namespace hindsight::cli
