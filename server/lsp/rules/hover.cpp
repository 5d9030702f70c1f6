// Hovers: what a name means, and what a rule does for this app.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/printing.h"
#include "lsp/markdown.h"
#include "lsp/protocol.h"
#include "lsp/rules/rule_request.h"
#include "lsp/rules/rule_uses.h"
#include "lsp/wording.h"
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

bool is_off(const RuleRequest& rules, const logic::Rule& rule) {
  return rules.request().view->disabled_rules.contains(rule.name);
}

std::string replacement_markdown(const RuleRequest& rules, const spec::Definition& namesake) {
  const Place place = rules.request().places->locate(namesake.rule, *rules.request().view);
  const std::string where = link_to(place, std::filesystem::path(namesake.rule.file).filename().string());
  return namesake.rule.bundled ? fmt::format("**Replaces** the bundled rule of this name in {}.\n\n", where)
                               : fmt::format("**Replaced** by your rule of this name in {}.\n\n", where);
}

std::string rule_markdown(const RuleRequest& rules, const spec::Definition& definition) {
  const logic::Rule& rule = definition.rule;
  std::string text = rule_code((rule.usual ? "usually rule " : "rule ") + rule.name) + paragraph_of(rule.documentation);
  if (is_off(rules, rule)) text += "**Switched off** by `disable` in hindsight.toml.\n\n";
  const spec::Definition* namesake = rules.namesake(definition);
  if (namesake != nullptr) text += replacement_markdown(rules, *namesake);
  if (!definition.valid) return text + "This rule has an error, or uses something that has one.\n";
  if (rule.usual) text += "It chooses and ranks witnesses, and no proof rests on it.\n\n";
  if (definition.trait) return text + prose_markdown(spec::trait_in_english(*definition.trait));
  text += prose_markdown(spec::rule_in_english(rule));
  if (rule.unless_escaped)
    text += "It is off for an object that the app also hands over in a way that it does not name.\n\n";
  text += matches_markdown(rules, rule.target, rule);
  if (rules.model() == nullptr || (rule.bundled && namesake != nullptr)) return text;
  return text + proofs_markdown(find_proofs_using(rules.request(), {rule.name}), rule.name, kMostListedInHover);
}

/// For one declaration.
std::string rules_markdown(const RuleRequest& rules, const std::vector<const spec::Definition*>& declared) {
  const spec::Definition& first = *declared.front();
  if (declared.size() == 1 || !first.valid) return rule_markdown(rules, first);
  std::string text = rule_code("rule " + first.written_name->text) + paragraph_of(first.syntax->documentation) +
                     fmt::format("It stands for {} rules:\n\n", declared.size());
  for (const spec::Definition* each : declared) {
    const char* const replacement = each->rule.bundled ? ", replaced by your rule" : ", in place of the bundled rule";
    text += fmt::format("- {} for {}{}\n", markdown::code(each->rule.name),
                        markdown::code(logic::to_text(each->rule.target, each->rule)),
                        is_off(rules, each->rule)          ? ", switched off"
                        : rules.namesake(*each) != nullptr ? replacement
                                                           : "");
  }
  return text + "\nThe first says:\n\n" + prose_markdown(spec::rule_in_english(first.rule));
}

std::string let_markdown(const spec::Definition& let) {
  const std::string documentation = paragraph_of(let.rule.documentation);
  if (const auto* constant = std::get_if<spec::syntax::NamedConstant>(&let.syntax->body))
    return rule_code(fmt::format("let {} = {}", let.rule.name, logic::to_text(constant->value, let.rule))) +
           documentation;
  std::string text = rule_code("let " + spec::signature_of(let).label()) + documentation;
  if (!let.valid) return text;
  if (!let.set) return text + prose_markdown(spec::let_in_english(let.rule));
  std::vector<logic::MessagePattern> members;
  for (const spec::Alternative& each : *let.set) members.push_back(each.pattern);
  return text + prose_markdown(spec::set_in_english(let.rule, members));
}

std::string method_markdown(const RuleRequest& rules, const spec::Mention& mention) {
  std::vector<std::string> overloads;
  for (const spec::Member& each : rules.catalog().overloads(mention.types, rules.file().slice(mention.range))) {
    overloads.push_back(spec::signature_of(each).label());
  }
  const spec::Definition& definition = *spec::definition_at(rules.unit(), mention.range.begin);
  std::string text = overloads.empty() ? "" : markdown::block(fmt::to_string(fmt::join(overloads, "\n")), "java");
  if (definition.target && definition.target->place == mention.range &&
      definition.rule.name != definition.syntax->name.text)
    return text + rule_markdown(rules, definition);
  const spec::WrittenMessage* message = spec::message_at(definition, mention.range.begin);
  return message == nullptr ? text : text + matches_markdown(rules, message->pattern, definition.rule);
}

std::string mention_markdown(const RuleRequest& rules, const spec::Mention& mention) {
  const std::string name(rules.file().slice(mention.range));
  const std::string types = fmt::to_string(fmt::join(mention.types, " | "));
  const auto declarer = [&]() -> const spec::Unit& { return *rules.analysis().find(mention.definition->file); };
  switch (mention.role) {
    case spec::Role::Variable: return rule_code(types.empty() ? name : name + ": " + types);
    case spec::Role::Let: return let_markdown(*spec::definition_at(declarer(), mention.definition->range.begin));
    case spec::Role::Rule: return rules_markdown(rules, spec::rules_at(declarer(), mention.definition->range.begin));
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
    text = definition->is_rule()
               ? rules_markdown(
                     rules, spec::rules_at(rules.unit(), std::min(rules.offset(), definition->syntax->range.end - 1)))
               : let_markdown(*definition);
    range = definition->syntax->range;
  }
  if (text.empty()) return nullptr;
  return {{"contents", markdown_json(text)}, {"range", rules.range(range)}};
}

}  // namespace hindsight::lsp
