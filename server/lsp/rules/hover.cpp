// Hovers and lenses: what a name means, and what a rule does for this app.

#include <fmt/format.h>

#include "logic/printing.h"
#include "lsp/actions.h"
#include "lsp/markdown.h"
#include "lsp/protocol.h"
#include "lsp/rules/rule_request.h"
#include "lsp/rules/rule_uses.h"
#include "report/wording.h"
#include "spec/english.h"
#include "spec/navigation.h"
#include "spec/signatures.h"

namespace hindsight::lsp {
namespace {

constexpr std::size_t kMostListedInHover = 6;

std::string rule_code(std::string_view code) { return markdown::block(code, "cbcftl"); }

std::string paragraph_of(std::string_view text) { return text.empty() ? "" : markdown::text(text) + "\n\n"; }

std::string items_markdown(const std::vector<spec::Prose>& items, std::size_t indent) {
  std::string text;
  for (const spec::Prose& item : items) {
    text += fmt::format("{:{}}- {}\n{}", "", indent, markdown::text(item.text), items_markdown(item.items, indent + 2));
  }
  return text;
}

std::string prose_markdown(const spec::Prose& prose) {
  return paragraph_of(prose.text) + items_markdown(prose.items, 0) + (prose.items.empty() ? "" : "\n");
}

std::string matches_markdown(const RuleRequest& rules, const logic::MessagePattern& pattern, const logic::Rule& rule) {
  if (rules.model() == nullptr) return "";
  const std::vector<model::Crossing> matches = rules.matches(pattern, rule);
  const bool callin = pattern.kind == logic::MessageKind::Callin;
  if (matches.empty()) {
    return callin ? "**Matches no call in the app.**\n\n"
                  : "**Matches no callback that the app overrides.** It still happens to every object of the type.\n\n";
  }
  std::string text =
      fmt::format("**Matches {} in the app:**\n\n", report::counted(matches.size(), callin ? "call" : "callback"));
  for (const model::Crossing& each : matches | std::views::take(kMostListedInHover)) {
    text += fmt::format("- {}, {}\n", markdown::code(each.location.method),
                        markdown::code(report::short_place(each.location)));
  }
  if (matches.size() > kMostListedInHover) text += fmt::format("- and {} more\n", matches.size() - kMostListedInHover);
  return text + "\n";
}

std::string rule_markdown(const RuleRequest& rules, const spec::Definition& definition) {
  const logic::Rule& rule = definition.rule;
  std::string text = rule_code("rule " + rule.name) + paragraph_of(rule.documentation);
  if (!definition.valid) return text + "This rule has an error, or uses something that has one.\n";
  if (definition.trait) return text + prose_markdown(spec::trait_in_english(*definition.trait));
  text += prose_markdown(spec::rule_in_english(rule));
  if (rule.unless_escaped)
    text += "It is off for an object that the app also hands over in a way that it does not name.\n\n";
  text += matches_markdown(rules, rule.target, rule);
  if (rules.model() == nullptr) return text;
  return text + proofs_markdown(find_proofs_using(rules.request(), rule.name), rule.name, kMostListedInHover);
}

std::string let_markdown(const spec::Definition& let) {
  return rule_code("let " + spec::signature_of(let).label()) + paragraph_of(let.rule.documentation) +
         (let.valid ? prose_markdown(spec::let_in_english(let.rule)) : "");
}

std::string method_markdown(const RuleRequest& rules, const spec::Mention& mention) {
  std::vector<std::string> overloads;
  for (const spec::Member& each : rules.catalog().overloads(mention.types, rules.file().slice(mention.range))) {
    overloads.push_back(spec::signature_of(each).label());
  }
  const spec::Definition& definition = *spec::definition_at(rules.unit(), mention.range.begin);
  return (overloads.empty() ? "" : markdown::block(fmt::to_string(fmt::join(overloads, "\n")), "java")) +
         matches_markdown(rules, spec::message_at(definition, mention.range.begin)->pattern, definition.rule);
}

std::string mention_markdown(const RuleRequest& rules, const spec::Mention& mention) {
  const std::string name(rules.file().slice(mention.range));
  const std::string types = fmt::to_string(fmt::join(mention.types, " | "));
  const auto definition = [&] {
    return spec::definition_at(*rules.analysis().find(mention.definition->file), mention.definition->range.begin);
  };
  switch (mention.role) {
    case spec::Role::Variable: return rule_code(types.empty() ? name : name + ": " + types);
    case spec::Role::Let: return let_markdown(*definition());
    case spec::Role::Rule: return rule_markdown(rules, *definition());
    case spec::Role::Method: return method_markdown(rules, mention);
    case spec::Role::Type: return types.empty() ? "" : rule_code(types);
    case spec::Role::Alias:
      return rule_code("type " + name + " = " + types) +
             paragraph_of(spec::declaration_at(rules.analysis(), *mention.definition)->documentation);
    case spec::Role::File: break;
  }
  return markdown::code(mention.definition->file) +
         (rules.analysis().find(mention.definition->file)->bundled ? " (bundled)" : "");
}

}  // namespace

Json hover_in_rules(const RuleRequest& rules) {
  std::string text;
  spec::Range range;
  if (const spec::Mention* mention = spec::mention_at(rules.unit(), rules.offset())) {
    text = mention_markdown(rules, *mention);
    range = mention->range;
  } else if (const spec::Definition* definition = spec::definition_at(rules.unit(), rules.offset())) {
    const bool rule = definition->is_rule();
    text = rule ? rule_markdown(rules, *definition) : let_markdown(*definition);
    range = definition->syntax->range;
  }
  if (text.empty()) return nullptr;
  return {{"contents", markdown_json(text)}, {"range", rules.range(range)}};
}

Json lenses_in_rules(const RuleRequest& rules) {
  Json lenses = Json::array();
  if (rules.model() == nullptr) return lenses;
  for (const spec::syntax::Declaration& each : rules.file().declarations) {
    if (each.keyword != spec::syntax::TokenKind::Rule || each.name.text.empty()) continue;
    // A trait describes the framework to every proof alike.
    if (std::holds_alternative<spec::syntax::Trait>(each.body)) continue;
    const std::string title = count_proofs(find_proofs_using(rules.request(), each.name.text));
    lenses.push_back({{"range", rules.range(each.name.range)},
                      {"command", command_json(title, kRuleProofsCommand, Json::array({each.name.text}))}});
  }
  return lenses;
}

Json show_proofs_of_rule(const Request& request) {
  const std::string rule = request.params.at(0);
  const std::vector<FoundResult> proofs = find_proofs_using(request, rule);
  if (proofs.empty()) {
    request.client.show(MessageType::Info, "No proof rests on " + report::printable(rule) + ".");
    return nullptr;
  }
  const std::string page =
      fmt::format("# {}\n\n{}", markdown::code(rule), proofs_markdown(proofs, rule, proofs.size()));
  return show_page(request, *proofs.front().folder, rule, page);
}

}  // namespace hindsight::lsp
