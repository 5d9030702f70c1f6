#include <algorithm>
#include <set>

#include <doctest/doctest.h>

#include "logic/documentation.h"
#include "logic/monitor.h"
#include "logic/printing.h"
#include "spec/format.h"
#include "spec/history_reader.h"
#include "spec/load.h"
#include "spec/parse.h"
#include "specs/scenario.h"
#include "support/text.h"

namespace hindsight::specs {
namespace {

std::vector<Scenario> all_scenarios() {
  std::vector<Scenario> all;
  for (const auto& file : std::filesystem::directory_iterator("tests/specs/histories")) {
    std::ranges::move(read_scenarios(file.path()), std::back_inserter(all));
  }
  return all;
}

logic::History history_of(const std::string& text) {
  spec::WrittenHistory written = spec::read_history(text);
  for (const spec::Diagnostic& error : written.errors) FAIL(error.message, " at ", text.substr(error.range.begin));
  return std::move(written.history);
}

const logic::Rule& rule_named(const logic::Specification& rules, const std::string& name) {
  const auto found = std::ranges::find(rules, name, &logic::Rule::name);
  REQUIRE_MESSAGE(found != rules.end(), "there is no rule ", name);
  return *found;
}

bool applies_somewhere(const logic::Rule& rule, const logic::History& history) {
  for (std::size_t position = 0; position < history.messages.size(); ++position) {
    if (logic::evaluate_at(rule, history, position).has_value()) return true;
  }
  return false;
}

bool creates_assertions(const logic::Rule& rule) {
  return rule.thrown_type || (rule.target.result && std::holds_alternative<logic::Null>(*rule.target.result));
}

TEST_CASE("the bundled rules load without a warning") {
  const spec::Loaded loaded = spec::load({});
  for (const spec::Diagnostic& diagnostic : loaded.diagnostics) FAIL_CHECK(spec::render(diagnostic, loaded));
  CHECK_FALSE(loaded.rules.empty());
}

TEST_CASE("the bundled files are in the standard layout") {
  const spec::Loaded loaded = spec::load({});
  for (const spec::SourceFile& source : loaded.files) {
    CHECK_MESSAGE((spec::format(spec::parse(source.text)) == source.text), "run `hindsight fmt specs`: ", source.file);
  }
}

TEST_CASE("every rule names its source") {
  const spec::Loaded loaded = spec::load({});
  for (const logic::Rule& rule : loaded.rules) {
    CHECK_MESSAGE(!logic::tagged(rule, "Source").empty(), rule.name);
  }
  for (const logic::Trait& trait : loaded.rules.traits) {
    // These choose witnesses and repairs, and promise nothing that a source could confirm.
    if (trait.kind == logic::Trait::Kind::Usually || trait.kind == logic::Trait::Kind::Advises) continue;
    CHECK_MESSAGE(!logic::tagged(trait.rule, "Source").empty(), trait.rule.name);
  }
}

TEST_CASE("every check says what it proves") {
  const spec::Loaded loaded = spec::load({});
  for (const logic::Rule& rule : loaded.rules) {
    if (creates_assertions(rule)) CHECK_MESSAGE(logic::tagged(rule, "Proves").starts_with("cannot "), rule.name);
  }
}

TEST_CASE("the manual lists every check") {
  const spec::Loaded loaded = spec::load({});
  const std::string manual = read_text("docs/checks.md");
  for (const logic::Rule& rule : loaded.rules) {
    if (creates_assertions(rule)) CHECK_MESSAGE(manual.find("`" + rule.name + "`") != std::string::npos, rule.name);
  }
}

TEST_CASE("the rules allow what the framework does") {
  const spec::Loaded loaded = spec::load({});
  for (const Scenario& scenario : all_scenarios()) {
    const logic::History history = history_of(scenario.history);
    for (const logic::Violation& violation : logic::violations(loaded.rules, history)) {
      FAIL_CHECK(scenario.title, ": ", logic::to_text(history.messages[violation.position], history), " breaks ",
                 loaded.rules[violation.rule].name);
    }
  }
}

TEST_CASE("the rules forbid what it does not") {
  const spec::Loaded loaded = spec::load({});
  for (const Scenario& scenario : all_scenarios()) {
    for (const Probe& probe : scenario.probes) {
      INFO(scenario.title, ": ", probe.rule, "\n", probe.history);
      const logic::Rule& rule = rule_named(loaded.rules, probe.rule);
      const logic::History history = history_of(probe.history);
      const std::optional<bool> holds = logic::evaluate_at(rule, history, history.messages.size() - 1);
      CHECK(rule.thrown_type.has_value() == (probe.claim != Claim::Forbidden));
      CHECK((holds == std::optional(probe.claim == Claim::MayThrow)));
    }
  }
}

TEST_CASE("every rule has a history on each side") {
  const spec::Loaded loaded = spec::load({});
  std::set<std::string> satisfied;
  std::set<std::string> falsified;
  for (const Scenario& scenario : all_scenarios()) {
    for (const Probe& probe : scenario.probes)
      (probe.claim == Claim::MayThrow ? satisfied : falsified).insert(probe.rule);
    const logic::History history = history_of(scenario.history);
    for (const logic::Rule& rule : loaded.rules) {
      if (!rule.thrown_type && applies_somewhere(rule, history)) satisfied.insert(rule.name);
    }
  }
  for (const logic::Rule& rule : loaded.rules) {
    CHECK_MESSAGE(satisfied.contains(rule.name), "no history satisfies ", rule.name);
    CHECK_MESSAGE(falsified.contains(rule.name), "no history falsifies ", rule.name);
  }
}

}  // namespace
}  // namespace hindsight::specs
