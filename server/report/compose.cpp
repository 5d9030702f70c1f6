#include "report/compose.h"

#include <algorithm>
#include <set>
#include <utility>

#include "logic/printing.h"
#include "support/text.h"
#include "workspace/folders.h"
#include "workspace/project.h"
#include "workspace/sources.h"

namespace hindsight::report {
namespace {

std::vector<std::string> history_lines(const logic::History& history) {
  const std::string text = logic::to_text(history);
  const LineIndex index(text);
  std::vector<std::string> lines;
  for (std::size_t number = 0; number < index.line_count(); ++number) {
    if (!index.line(number).empty()) lines.emplace_back(index.line(number));
  }
  return lines;
}

/// The source files and rules that entries name.
struct Mentions {
  std::set<std::string> files;
  std::set<std::string> rules;

  void add(const Entry& entry) {
    files.insert(entry.assertion.location.file);
    rules.insert(entry.assertion.check);
    rules.insert(entry.outcome.rules.begin(), entry.outcome.rules.end());
    engine::for_each_place(entry.outcome, [&](const model::Location& place) { files.insert(place.file); });
    for (const engine::Step& step : entry.outcome.witness.steps) rules.insert(step.rules.begin(), step.rules.end());
  }
};

std::string path_from(const std::filesystem::path& base, const std::filesystem::path& file) {
  const std::filesystem::path real = workspace::real_path(file);
  const std::filesystem::path relative = real.lexically_relative(base);
  return (relative.empty() || *relative.begin() == ".." ? real : relative).generic_string();
}

}  // namespace

std::filesystem::path base_of(const workspace::Configuration& configuration) {
  auto top = workspace::find_repository(configuration.root);
  if (!top && !configuration.sources.empty()) top = workspace::find_repository(configuration.sources.front());
  return top.value_or(workspace::real_path(configuration.root));
}

Report compose(std::vector<workspace::Result> results, const workspace::Configuration& configuration,
               const workspace::LoadedApp& loaded, const logic::Specification& rules) {
  Report report{.warnings = loaded.app->warnings};
  for (const auto& input : configuration.app) report.app.push_back(workspace::shown_path(input).generic_string());
  for (const program::Boundary::Package& package : loaded.boundary.packages) report.packages.push_back(package.prefix);

  const workspace::SourceIndex sources(configuration.sources);
  Mentions mentions;
  for (workspace::Result& result : results) {
    Entry& entry = report.entries.emplace_back(Entry{std::move(result)});
    mentions.add(entry);
    if (entry.is_finding()) entry.history = history_lines(entry.outcome.witness.history);
  }

  const std::filesystem::path base = base_of(configuration);
  for (const std::string& file : mentions.files) {
    if (const auto found = sources.find(file)) report.sources[file] = path_from(base, *found);
  }
  for (const logic::Rule& rule : rules) {
    if (mentions.rules.contains(rule.name)) report.rules[rule.name] = rule.documentation;
  }
  return report;
}

}  // namespace hindsight::report
