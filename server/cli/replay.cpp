#include "cli/replay.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/process.h"
#include "cli/rule_inputs.h"
#include "logic/monitor.h"
#include "logic/printing.h"
#include "logic/trait_monitor.h"
#include "report/json.h"
#include "report/wording.h"
#include "spec/declarations.h"
#include "spec/history_reader.h"
#include "spec/judging.h"
#include "support/text.h"

namespace hindsight::cli {
namespace {

std::vector<spec::SourceFile> histories_in(const std::filesystem::path& path) {
  const std::string text = read_text_or_standard_input(path, report::kLargestReport);
  if (!trim(text).starts_with('{')) return {{path.string(), text}};
  if (!std::filesystem::is_regular_file(path)) throw InputError("a JSON report is read only from a file, not a pipe");
  std::vector<spec::SourceFile> histories;
  for (const report::Entry& entry : report::read_report(path).entries) {
    if (entry.history.empty()) continue;
    histories.push_back({fmt::format("{} ({})", path.string(), report::short_place(entry.assertion.location)),
                         fmt::to_string(fmt::join(entry.history, "\n"))});
  }
  if (histories.empty()) fmt::print("{}: no alarm has a history to replay\n", report::printable(path.string()));
  return histories;
}

void explain_violation(const spec::SourceFile& source, spec::Range place, std::size_t position,
                       const logic::Rule& rule) {
  const std::string message = fmt::format("message {} breaks the rule `{}`", position + 1, rule.name);
  fmt::print("{}\n", spec::render({source.file, place, spec::Severity::Error, message}, source.text));
  const std::string note =
      fmt::format("{}:{}: note: `{}` needs `{}`{}{}", rule.file, rule.line, logic::to_text(rule.target, rule),
                  logic::to_text(rule.formula, rule), rule.documentation.empty() ? "" : "\n", rule.documentation);
  fmt::print("{}\n", report::printable_lines(note));
}

bool is_allowed(const spec::SourceFile& source, const spec::WrittenHistory& written,
                const logic::Specification& rules) {
  if (const std::vector<logic::Violation> found = spec::find_violations(written, rules); !found.empty()) {
    const auto [rule, position] = found.front();
    explain_violation(source, written.places[position], position, rules[rule]);
    return false;
  }
  const std::set<std::string> applied = spec::applied_rules(written, rules);
  const std::string basis = applied.empty() ? "no rule applies to any of them; are the objects' types right?"
                                            : fmt::format("checked against {}", fmt::join(applied, ", "));
  fmt::print("{}: allowed: {}, {}\n", report::printable(source.file), report::counted(written.places.size(), "message"),
             basis);
  return true;
}

}  // namespace

int replay(const ReplayOptions& options) {
  const workspace::Configuration configuration = configure(options.project);
  const spec::Analysis analysis = spec::analyze(workspace::rule_sources(configuration));
  require_valid_rules(analysis.loaded);
  const workspace::LoadedApp app = load_app_if_any(options.project, configuration);
  const spec::Catalog catalog(app.app);
  const logic::Specification rules = warn_of_typos(analysis, catalog, app).remove_from(analysis.loaded.rules);
  if (const auto note = workspace::disabled_rules_warning(analysis.loaded.disabled)) say("warning: " + *note);
  const logic::Declarations declarations = spec::declarations_in(catalog, app.boundary);

  bool all_allowed = true;
  for (const spec::SourceFile& source : histories_in(options.history)) {
    spec::WrittenHistory written = spec::read_history(source.text, catalog);
    for (spec::Diagnostic& error : written.errors) {
      error.file = source.file;
      fmt::print(stderr, "{}\n", spec::render(error, source.text));
    }
    if (!written.errors.empty()) throw InputError(source.file + ": this history cannot be read");
    if (written.places.empty())
      throw InputError(source.file + ": there is no message, such as `cb activity1.onStart()`");
    for (const auto& [position, message] : logic::find_anomalies(rules, written.history, declarations))
      warn({source.file, written.places[position], spec::Severity::Warning, message}, source.text);
    if (!is_allowed(source, written, rules)) all_allowed = false;
  }
  return all_allowed ? 0 : 1;
}

}  // namespace hindsight::cli
