#include "cli/output.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <iostream>
#include <span>
#include <tuple>

#include <fmt/format.h>

#include "cli/process.h"
#include "report/baseline.h"
#include "report/compose.h"
#include "report/html.h"
#include "report/json.h"
#include "report/sarif.h"
#include "report/text.h"
#include "report/wording.h"
#include "support/error.h"
#include "support/file_system.h"
#include "support/os/process.h"
#include "support/text.h"

namespace hindsight::cli {
namespace {

/// No report goes by such a name, whether this run reads the file or not.
constexpr std::array<std::string_view, 14> kInputExtensions = {".java", ".kt",    ".kts",  ".gradle",    ".cbcftl",
                                                               ".toml", ".apk",   ".aab",  ".aar",       ".jar",
                                                               ".dex",  ".class", ".arsc", ".properties"};
constexpr std::array<std::string_view, 5> kReportExtensions = {".json", ".sarif", ".html", ".htm", ".txt"};

bool has_extension(const std::filesystem::path& file, std::span<const std::string_view> extensions) {
  return std::ranges::count(extensions, lower_case(file.extension().string())) > 0;
}

Format format_of(const OutputOptions& options) {
  if (options.format) return *options.format;
  const std::string name = lower_case(options.file.value_or("").string());
  if (name.ends_with(".sarif") || name.ends_with(".sarif.json")) return Format::Sarif;
  if (name.ends_with("hindsight-baseline.json")) return Format::Baseline;
  if (name.ends_with(".json")) return report::is_short_baseline(*options.file) ? Format::Baseline : Format::Json;
  if (name.ends_with(".html") || name.ends_with(".htm")) return Format::Html;
  return name.ends_with(".txt") ? Format::Text : options.usual_format;
}

std::string render_report(const report::Report& report, const OutputOptions& options,
                          const std::filesystem::path& base) {
  switch (format_of(options)) {
    case Format::Json: return report::to_json(report);
    case Format::Sarif: return report::to_sarif(report, {.omit_accepted = options.omit_accepted});
    case Format::Html: return report::to_html(report);
    case Format::Baseline: return report::to_baseline(report);
    case Format::Text: break;
  }
  const char* no_colour = std::getenv("NO_COLOR");
  const bool colour =
      !options.file && os::is_terminal(os::Output::Standard) && (no_colour == nullptr || *no_colour == '\0');
  return report::to_text(
      report, {.colour = colour, .verbose = options.verbose, .every_alarm = options.every_alarm, .base = base});
}

/// Whether `file` is the input, or one of the files of an input that is a folder. A report may lie among those.
bool is_part_of(const std::filesystem::path& file, const std::filesystem::path& input) {
  if (!workspace::is_folder(input)) return is_same_file(file, input);
  if (!workspace::is_present(file)) return false;
  bool is_found = false;
  std::ignore = walk_folder(input, [&](const std::filesystem::directory_entry& entry) {
    std::error_code gone;
    is_found = !has_extension(entry, kReportExtensions) && std::filesystem::equivalent(entry, file, gone);
    return is_found ? Walk::Stop : Walk::On;
  });
  return is_found;
}

bool replaces_baseline(const OutputOptions& options, const Inputs& inputs) {
  return options.file && inputs.baseline && is_same_file(*options.file, *inputs.baseline);
}

void refuse_to_overwrite(const OutputOptions& options, const Inputs& inputs) {
  const std::filesystem::path& file = *options.file;
  const bool is_json = format_of(options) == Format::Json || format_of(options) == Format::Baseline;
  const bool is_input = std::ranges::any_of(inputs.paths, [&](const auto& input) { return is_part_of(file, input); });
  if (is_input || (replaces_baseline(options, inputs) && !is_json)) {
    throw InputError(fmt::format("--output would overwrite the input {}", file.string()));
  }
  if (has_extension(file, kInputExtensions) || has_extension(workspace::real_path(file), kInputExtensions)) {
    throw InputError(fmt::format(
        "--output {} {}, which is for source, rules or an app; end the name in .txt, .json, .sarif or .html",
        workspace::is_present(file) ? "would overwrite the input" : "names", file.string()));
  }
}

void write_report(const report::Report& report, const OutputOptions& options, const Inputs& inputs,
                  std::string_view content) {
  const bool is_baseline = replaces_baseline(options, inputs) || format_of(options) == Format::Baseline;
  if (is_baseline && (report.interrupted || report.incomplete || report.shard)) {
    throw InputError(
        fmt::format("{} was left as it is: a baseline needs a whole run of the whole app", options.file->string()));
  }
  replace_file(*options.file, content);
  const report::Tally total = report::tally(report);
  say(fmt::format("{}; wrote {}", report::summarise(total), options.file->string()));
  if (const std::size_t added = total.alarms + total.unknown; added > 0 && replaces_baseline(options, inputs)) {
    say(fmt::format("note: {} now accepted, since {} is the baseline. The next run will not fail on {}",
                    report::counted(added, "new finding") + (added == 1 ? " is" : " are"), options.file->string(),
                    added == 1 ? "it" : "them"));
  }
}

int exit_status(const report::Report& report, std::optional<engine::Likelihood> fail_on) {
  const auto fails = [&](const report::Entry& entry) {
    return !entry.is_accepted() && entry.outcome.is_at_least(fail_on.value_or(engine::Likelihood::Doubtful));
  };
  if (std::ranges::any_of(report.entries, fails)) return kAlarm;
  const bool is_undecided = report.interrupted || report.incomplete || (!fail_on && report::tally(report).unknown > 0);
  return is_undecided ? kUndecided : kAllRefuted;
}

}  // namespace

Inputs inputs_of(const workspace::Configuration& configuration, const std::optional<std::filesystem::path>& file) {
  Inputs inputs{.paths = {file.value_or(configuration.root / workspace::kConfigurationFile)},
                .baseline = configuration.baseline,
                .base = report::base_of(configuration)};
  if (configuration.mapping) inputs.paths.push_back(*configuration.mapping);
  for (const auto* more : {&configuration.app, &configuration.specs, &configuration.framework}) {
    inputs.paths.insert(inputs.paths.end(), more->begin(), more->end());
  }
  return inputs;
}

void prepare_output(const OutputOptions& options, const Inputs& inputs) {
  if (!options.file || is_stream(*options.file)) return;
  if (!workspace::is_folder(*options.file)) refuse_to_overwrite(options, inputs);
  prepare_to_write(*options.file);
}

int deliver(const report::Report& report, const OutputOptions& options, const Inputs& inputs) {
  const std::string content = render_report(report, options, inputs.base);
  // A text report holds the warnings, but nobody may ever look into the others.
  if (options.file || format_of(options) != Format::Text) {
    for (const std::string& warning : report::all_warnings(report)) say("warning: " + warning);
  }
  if (options.file) {
    write_report(report, options, inputs, content);
  } else {
    std::cout << content;
  }
  return exit_status(report, options.fail_on);
}

}  // namespace hindsight::cli
