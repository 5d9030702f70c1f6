#include "cli/test.h"

#include <algorithm>
#include <cstdio>
#include <map>

#include <fmt/format.h>

#include "cli/rule_inputs.h"
#include "report/wording.h"
#include "spec/examples.h"
#include "support/text.h"
#include "workspace/folders.h"

namespace hindsight::cli {
namespace {

void print_example(const spec::Unit& unit, const LineIndex& lines, const spec::ExampleResult& result) {
  const spec::syntax::Declaration& example = *result.example;
  const bool passed = result.outcome == spec::ExampleResult::Outcome::Passed;
  const std::string line =
      fmt::format("{} {}:{}: {} \"{}\"{}", passed ? "ok  " : "FAIL", unit.file, lines.line_at(example.range.begin) + 1,
                  spec::syntax::spelling(example.keyword), example.name.text,
                  passed && !result.basis.empty() ? " (" + result.basis + ")" : "");
  fmt::print("{}\n", report::printable(line));
  for (const spec::Diagnostic& fault : result.faults) fmt::print("{}\n", spec::render(fault, unit.syntax->text));
}

}  // namespace

int test_rules(const TestOptions& options) {
  using enum spec::ExampleResult::Outcome;
  const workspace::Configuration configuration = configure(options.project);
  const std::vector<std::filesystem::path>& given = options.project.given.specs;
  const std::vector<std::filesystem::path> files = find_rule_files(given.empty() ? configuration.specs : given);
  if (files.empty()) throw InputError("no rules to test: name a .cbcftl file or a folder of them");
  const spec::Analysis analysis = spec::analyze({.paths = files, .bundled = false});
  require_valid_rules(analysis.loaded);
  const workspace::LoadedApp app = load_app_if_any(options.project, configuration);
  const spec::Catalog catalog(app.app);
  warn_of_typos(analysis, catalog, app);

  std::map<spec::ExampleResult::Outcome, std::size_t> counts;
  for (const auto& unit : analysis.units) {
    if (unit->bundled || std::ranges::count(files, workspace::real_path(unit->file), workspace::real_path) == 0)
      continue;
    const LineIndex lines(unit->syntax->text);
    for (const spec::ExampleResult& result : spec::run_examples(*unit, catalog)) {
      print_example(*unit, lines, result);
      ++counts[result.outcome];
    }
  }
  const std::size_t failed = counts[Failed] + counts[Unreadable];
  if (counts[Passed] + failed == 0)
    throw InputError("these rules have no example; add one, such as `allows \"a start\" { cb activity1.onStart() }`");
  fmt::print("{}: {} passed, {} failed\n", report::counted(counts[Passed] + failed, "example"), counts[Passed], failed);
  std::fflush(stdout);
  if (counts[Unreadable] > 0) throw InputError(report::counted(counts[Unreadable], "example") + " cannot be read");
  return failed > 0 ? 1 : 0;
}

}  // namespace hindsight::cli
