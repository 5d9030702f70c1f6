// Lenses: how many proofs rest on a rule, and whether an example passes.

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "lsp/actions.h"
#include "lsp/markdown.h"
#include "lsp/protocol.h"
#include "lsp/rules/rule_request.h"
#include "lsp/rules/rule_uses.h"
#include "report/wording.h"
#include "spec/examples.h"
#include "spec/navigation.h"

namespace hindsight::lsp {
namespace {

/// A lens with no command is plain text.
Json rule_file_lens(const RuleRequest& rules, const spec::syntax::Declaration& declaration, std::string_view title,
                    std::string_view command = "", Json arguments = Json::array()) {
  return {{"range", rules.range(declaration.name.range)},
          {"command", command_json(title, command, std::move(arguments))}};
}

std::string replacement_title(const spec::Definition& namesake, std::size_t replaced, std::size_t declared) {
  if (namesake.rule.bundled) return "replaces " + report::counted(replaced, "bundled rule");
  const std::string file = report::printable(std::filesystem::path(namesake.rule.file).filename().string());
  return (replaced < declared ? fmt::format("{} of {} ", replaced, declared) : "") + "replaced by " + file;
}

void add_rule_lenses(const RuleRequest& rules, const spec::syntax::Declaration& declaration, Json& lenses) {
  std::vector<const spec::Definition*> declared = spec::rules_at(rules.unit(), declaration.range.begin);
  const auto is_off = [&](const auto* each) { return rules.request().view->disabled_rules.contains(each->rule.name); };
  const auto has_namesake = [&](const spec::Definition* each) { return rules.namesake(*each) != nullptr; };
  if (declared.empty()) return;
  if (std::ranges::all_of(declared, is_off))
    return lenses.push_back(rule_file_lens(rules, declaration, "switched off"));
  if (const auto first = std::ranges::find_if(declared, has_namesake); first != declared.end()) {
    const std::size_t replaced = std::ranges::count_if(declared, has_namesake);
    lenses.push_back(
        rule_file_lens(rules, declaration, replacement_title(*rules.namesake(**first), replaced, declared.size())));
    if (rules.unit().bundled) std::erase_if(declared, has_namesake);
  }
  // A trait describes the framework to every proof alike, and a usual rule to none.
  if (rules.model() == nullptr || declared.empty() || declared.front()->rule.usual ||
      std::holds_alternative<spec::syntax::Trait>(declaration.body))
    return;
  const std::vector<std::string> names = names_of(declared);
  const std::vector<FoundResult> proofs = find_proofs_using(rules.request(), names);
  if (!rules.request().client.has_views() || proofs.empty())
    return lenses.push_back(rule_file_lens(rules, declaration, count_proofs(proofs), kRuleProofsCommand, names));
  Json ids = Json::array();
  for (const FoundResult& proof : proofs) ids.push_back(proof->id);
  lenses.push_back(
      rule_file_lens(rules, declaration, count_proofs(proofs), "hindsight.chooseProof", Json::array({ids})));
}

std::string example_title(const spec::ExampleResult& result) {
  if (result.outcome != spec::ExampleResult::Outcome::Passed) return "✗ fails";
  return result.basis.empty() ? "✓ passes" : "✓ passes: " + report::printable(result.basis);
}

}  // namespace

Json lenses_in_rules(const RuleRequest& rules) {
  Json lenses = Json::array();
  for (const spec::syntax::Declaration& each : rules.file().declarations) {
    if (each.keyword == spec::syntax::TokenKind::Rule) add_rule_lenses(rules, each, lenses);
  }
  const Deadline deadline(rules.request().view->configuration->timeout, rules.request().cancellation);
  for (const spec::ExampleResult& result : spec::run_examples(rules.unit(), rules.catalog(), deadline))
    lenses.push_back(rule_file_lens(rules, *result.example, example_title(result)));
  return lenses;
}

Json show_proofs_of_rule(const Request& request) {
  const std::string first = request.params.at(0);
  const auto names = request.params.get<std::vector<std::string>>();
  const std::vector<FoundResult> all = find_proofs_using(request, names);
  if (all.empty()) {
    request.client.show(MessageType::Info,
                        "No proof rests on " + report::printable(fmt::to_string(fmt::join(names, ", "))) + ".");
    return nullptr;
  }
  std::string page;
  for (const std::string& rule : names) {
    const std::vector<FoundResult> proofs = find_proofs_using(request, {rule});
    if (!proofs.empty())
      page += fmt::format("# {}\n\n{}", markdown::code(rule), proofs_markdown(proofs, rule, proofs.size()));
  }
  return show_page(request, *all.front().folder, first, page);
}

}  // namespace hindsight::lsp
