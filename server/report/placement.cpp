#include "report/placement.h"

#include <vector>

#include <fmt/format.h>

#include "workspace/folders.h"
#include "workspace/gradle.h"
#include "workspace/idle_suppressions.h"
#include "workspace/suppression.h"

namespace hindsight::report {
namespace {

constexpr std::size_t kLongestExcerpt = 400;

void quote_and_suppress(Entry& finding, const workspace::AlignedSource& source) {
  const model::Assertion& assertion = finding.assertion;
  if (!source.lines.is_found(assertion.location.line)) return;
  const int line = source.lines.forward(assertion.location.line);
  const LineIndex lines(source.text);
  const auto index = static_cast<std::size_t>(line) - 1;
  const std::string_view excerpt = index < lines.line_count() ? trim(lines.line(index)) : "";
  if (excerpt.size() <= kLongestExcerpt) finding.excerpt = excerpt;
  if (finding.suppression) return;
  finding.suppression = workspace::comment_suppression(source.text, line, assertion.check);
  finding.suppressed_in_source = finding.suppression.has_value();
}

std::string first_and_more(const workspace::Paths& files) {
  const std::string first = workspace::shown_path(files.front()).string();
  return files.size() == 1 ? first : fmt::format("{} and {} more", first, files.size() - 1);
}

}  // namespace

void tie_to_sources(Report& report, workspace::AlignedSources& sources, const workspace::Configuration& configuration) {
  const auto move = [&](model::Location& location) {
    const workspace::AlignedSource* source = location.line > 0 ? sources.find(location.file) : nullptr;
    if (source != nullptr) location.line = source->lines.forward(location.line);
  };
  for (Entry& entry : report.entries) {
    if (entry.is_finding()) {
      entry.suppression = workspace::table_suppression(configuration, entry.assertion);
      if (const auto* source = sources.find(entry.assertion.location.file)) quote_and_suppress(entry, *source);
    }
    move(entry.assertion.location);
    engine::for_each_place(entry.outcome, move);
  }
}

void warn_of_idle_suppressions(Report& report, const workspace::AlignedSources& sources,
                               const workspace::Configuration& configuration, const logic::Specification& rules,
                               bool is_whole) {
  workspace::Run run{.configuration = configuration, .rules = rules, .is_whole = is_whole};
  for (const Entry& entry : report.entries) {
    run.verified.push_back({&entry.assertion, entry.is_finding(), entry.assertion.location.line});
  }
  for (const auto& [index, why] : workspace::idle_tables(run)) {
    report.warnings.push_back(fmt::format("{}, [[suppress]] {}: {}", workspace::kConfigurationFile, index + 1, why));
  }
  for (const auto& [file, path] : sources.paths()) {
    for (const auto& [index, why] : workspace::idle_comments(workspace::read_source(path).value_or(""), file, run)) {
      report.warnings.push_back(fmt::format("{}:{}: {}", workspace::shown_path(path).string(), index + 1, why));
    }
  }
}

std::optional<std::string> check_for_changed_sources(Report& report, workspace::AlignedSources& sources,
                                                     const workspace::Configuration& configuration,
                                                     bool is_built_here) {
  const std::filesystem::file_time_type built = workspace::build_time(configuration.app);
  workspace::Paths rewritten;
  std::optional<std::string> reminder;
  for (const auto& [file, path] : sources.paths()) {
    const bool is_newer = built != std::filesystem::file_time_type::min() && workspace::modified(path) > built;
    const workspace::AlignedSource* source = is_newer || report.sources.contains(file) ? sources.find(file) : nullptr;
    if (source == nullptr) continue;
    const bool is_rewritten = is_newer && source->lines.has_other_code();
    if (is_rewritten) rewritten.push_back(path);
    if (!reminder && (is_rewritten || !source->lines.is_in_step() || (is_newer && is_built_here))) {
      reminder = fmt::format("{} is newer than the app{}; rebuild to verify it as it is now",
                             workspace::shown_path(path).string(),
                             is_newer ? "" : " or from another version, since its lines have moved");
    }
  }
  if (!rewritten.empty()) {
    report.incomplete = true;
    report.warnings.push_back(fmt::format("the code of {} has changed since the app was built, so this run cannot pass",
                                          first_and_more(rewritten)));
  }
  return reminder;
}

}  // namespace hindsight::report
