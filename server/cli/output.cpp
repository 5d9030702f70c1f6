#include "cli/output.h"

#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <iostream>
#include <system_error>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "cli/process.h"
#include "report/html.h"
#include "report/json.h"
#include "report/sarif.h"
#include "report/text.h"
#include "report/wording.h"
#include "support/error.h"
#include "support/text.h"
#include "workspace/folders.h"

namespace hindsight::cli {
namespace {

std::error_code last_error() { return {errno, std::generic_category()}; }

[[noreturn]] void fail_to_write(const std::filesystem::path& file, std::error_code error) {
  throw InputError(fmt::format("{}: cannot be written: {}", file.string(), error.message()));
}

/// A pipe or a device, such as `/dev/stdout`, must be written to and not replaced.
bool is_stream(const std::filesystem::path& file) {
  std::error_code error;
  return std::filesystem::is_other(file, error) || file == "/dev/stdout" || file == "/dev/stderr";
}

std::error_code write_file(const std::filesystem::path& file, std::string_view content, int flags) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666);
  if (descriptor < 0) return last_error();
  std::error_code error;
  while (!content.empty() && !error) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written >= 0) content.remove_prefix(static_cast<std::size_t>(written));
    if (written < 0 && errno != EINTR) error = last_error();
  }
  if (close(descriptor) != 0 && !error) error = last_error();
  return error;
}

/// If `from` exists, and its file system has them.
void copy_permissions(const std::filesystem::path& from, const std::filesystem::path& to) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(from, error);
  if (!error) std::filesystem::permissions(to, status.permissions(), error);
}

Format format_of(const OutputOptions& options) {
  if (options.format) return *options.format;
  const std::string name = lower_case(options.file.value_or("").string());
  if (name.ends_with(".sarif") || name.ends_with(".sarif.json")) return Format::Sarif;
  if (name.ends_with(".json")) return Format::Json;
  if (name.ends_with(".html") || name.ends_with(".htm")) return Format::Html;
  return name.ends_with(".txt") ? Format::Text : options.usual_format;
}

std::string render_report(const report::Report& report, const OutputOptions& options,
                          const std::filesystem::path& base) {
  switch (format_of(options)) {
    case Format::Json: return report::to_json(report);
    case Format::Sarif: return report::to_sarif(report);
    case Format::Html: return report::to_html(report);
    case Format::Text: break;
  }
  const char* no_colour = std::getenv("NO_COLOR");
  const bool colour = !options.file && is_terminal(STDOUT_FILENO) && (no_colour == nullptr || *no_colour == '\0');
  return report::to_text(report, {.colour = colour, .verbose = options.verbose, .base = base});
}

}  // namespace

void prepare_output(const OutputOptions& options) {
  if (!options.file || is_stream(*options.file)) return;
  const std::filesystem::path& file = *options.file;
  if (workspace::is_folder(file) || !file.has_filename()) {
    fail_to_write(file, std::make_error_code(std::errc::is_a_directory));
  }
  const std::filesystem::path folder = workspace::real_path(file).parent_path();
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK) != 0) error = last_error();
  if (error) fail_to_write(file, error);
}

void write_atomically(const std::filesystem::path& file, std::string_view content) {
  if (is_stream(file)) {
    if (const std::error_code error = write_file(file, content, O_APPEND)) fail_to_write(file, error);
    return;
  }
  // Jobs in different containers may share a folder and a process id, but hardly also the time.
  const std::filesystem::path target = workspace::real_path(file);
  const std::filesystem::path draft =
      target.parent_path() /
      fmt::format(".hindsight-{}-{}", getpid(), std::chrono::system_clock::now().time_since_epoch().count());
  std::error_code error = write_file(draft, content, O_CREAT | O_EXCL);
  if (!error) copy_permissions(target, draft);
  if (!error) std::filesystem::rename(draft, target, error);
  if (!error) return;
  unlink(draft.c_str());
  fail_to_write(file, error);
}

int deliver(const report::Report& report, const OutputOptions& options, const std::filesystem::path& base) {
  const std::string content = render_report(report, options, base);
  const report::Tally total = report::tally(report);
  // A text report holds the warnings, but nobody may ever look into the others.
  if (options.file || format_of(options) != Format::Text) {
    for (const std::string& warning : report::all_warnings(report)) say("warning: " + warning);
  }
  if (options.file) {
    write_atomically(*options.file, content);
    say(fmt::format("{}; wrote {}", report::summarise(total), options.file->string()));
  } else {
    std::cout << content;
  }
  if (total.alarms > 0) return kAlarm;
  return total.unknown > 0 || report.interrupted ? kUndecided : kAllRefuted;
}

}  // namespace hindsight::cli
