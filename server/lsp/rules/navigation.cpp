// Definition, references and rename.

#include "spec/navigation.h"

#include "lsp/protocol.h"
#include "lsp/rules/rule_request.h"
#include "lsp/rules/rule_uses.h"
#include "support/error.h"

namespace hindsight::lsp {
namespace {

std::vector<const spec::Definition*> rules_named_by(const RuleRequest& rules, const spec::Mention& mention) {
  if (mention.role != spec::Role::Rule) return {};
  return spec::rules_at(*rules.analysis().find(mention.definition->file), mention.definition->range.begin);
}

/// The app's code that the message at the cursor matches, or the targets of the rules whose name is there.
Json matches_in_app(const RuleRequest& rules, const spec::Mention& mention) {
  Json locations = Json::array();
  if (rules.model() == nullptr) return locations;
  const auto add = [&](const logic::MessagePattern& pattern, const spec::Definition& owner) {
    for (const model::Crossing& each : rules.matches(pattern, owner.rule))
      locations.push_back(rules.location(each.location, each.method));
  };
  for (const spec::Definition* rule : rules_named_by(rules, mention)) {
    if (!rule->valid) continue;
    for (const logic::MessagePattern& pattern : rule->trait ? rule->trait->messages : std::vector{rule->rule.target})
      add(pattern, *rule);
  }
  if (mention.role != spec::Role::Method) return locations;
  const spec::Definition& definition = *spec::definition_at(rules.unit(), mention.range.begin);
  if (const spec::WrittenMessage* message = spec::message_at(definition, mention.range.begin))
    add(message->pattern, definition);
  return locations;
}

}  // namespace

Json find_definition(const RuleRequest& rules) {
  const spec::Mention* mention = spec::mention_at(rules.unit(), rules.offset());
  if (mention == nullptr) return nullptr;
  return mention->definition ? Json::array({rules.location(*mention->definition)}) : matches_in_app(rules, *mention);
}

Json find_references(const RuleRequest& rules) {
  const spec::Mention* mention = spec::mention_at(rules.unit(), rules.offset());
  if (mention == nullptr) return nullptr;
  const bool with_declaration = rules.request().params.value("/context/includeDeclaration"_json_pointer, true);
  Json locations = Json::array();
  for (const spec::Place& place : spec::find_references(rules.analysis(), rules.unit(), *mention)) {
    if (with_declaration || place != mention->definition) locations.push_back(rules.location(place));
  }
  for (Json& location : matches_in_app(rules, *mention)) locations.push_back(std::move(location));
  for (const FoundResult& proof : find_proofs_using(rules.request(), names_of(rules_named_by(rules, *mention)))) {
    locations.push_back(location_json(proof->place.uri, proof->place.range));
  }
  return locations;
}

Json highlight_references(const RuleRequest& rules) {
  const spec::Mention* mention = spec::mention_at(rules.unit(), rules.offset());
  if (mention == nullptr) return nullptr;
  Json highlights = Json::array();
  for (const spec::Place& place : spec::find_references(rules.analysis(), rules.unit(), *mention)) {
    if (place.file == rules.unit().file) highlights.push_back({{"range", rules.range(place.range)}});
  }
  return highlights;
}

Json prepare_rename(const RuleRequest& rules) {
  const spec::Mention* mention = spec::mention_at(rules.unit(), rules.offset());
  return mention != nullptr && spec::can_rename(rules.analysis(), *mention) ? rules.range(mention->range) : Json();
}

Json rename_in_rules(const RuleRequest& rules) {
  const spec::Mention* mention = spec::mention_at(rules.unit(), rules.offset());
  if (mention == nullptr) return nullptr;
  const std::string name = rules.request().params.at("newName");
  Json changes = Json::object();
  try {
    for (const spec::Place& place : spec::plan_rename(rules.analysis(), rules.unit(), *mention, name)) {
      const Json location = rules.location(place);
      changes[location.at("uri").get<std::string>()].push_back({{"range", location.at("range")}, {"newText", name}});
    }
  } catch (const InputError& refusal) {
    throw RequestError(ErrorCode::RequestFailed, refusal.what());
  }
  return {{"changes", changes}};
}

}  // namespace hindsight::lsp
