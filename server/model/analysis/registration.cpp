#include "model/analysis/registration.h"

#include <algorithm>

#include "logic/rule_kinds.h"
#include "model/analysis/hand_overs.h"

namespace hindsight::model {
namespace {

/// A callin that the rule knows of, and the slot in which it takes the callback's receiver.
struct NamedWay {
  const logic::Shape* shape;
  std::size_t slot;
};

std::vector<NamedWay> named_ways(const logic::Rule& rule, Vocabulary& vocabulary, logic::Shapes& shapes) {
  std::vector<const logic::MessagePattern*> patterns = logic::patterns_of(rule);
  for (const logic::MessagePattern& ignored : rule.ignored) patterns.push_back(&ignored);
  std::vector<NamedWay> ways;
  for (const logic::MessagePattern* pattern : patterns) {
    const std::vector<logic::Argument> slots = logic::slots_of(*pattern);
    for (std::size_t slot = logic::kReceiverSlot; slot < slots.size(); ++slot) {
      if (pattern->kind != logic::MessageKind::Callin || slots[slot] != rule.target.receiver) continue;
      ways.push_back({logic::widest_instance(*pattern, rule, vocabulary, shapes).shape, slot});
    }
  }
  return ways;
}

/// The call is certain to be the named one, whatever its receiver.
bool is_named(const Model& model, const HandOver& hand_over, const NamedWay& way, const Vocabulary& vocabulary) {
  if (hand_over.slot != way.slot) return false;
  const Call& call = model.calls[model.link<CallId>(hand_over.point)];
  if (!logic::may_have_shape(logic::MessageKind::Callin, call.form, *way.shape, vocabulary)) return false;
  const TypeId wanted = way.shape->tests[logic::kReceiverSlot].type;
  return !wanted || way.slot == logic::kReceiverSlot ||
         vocabulary.is_subtype(call.form.slots[logic::kReceiverSlot].type, wanted);
}

}  // namespace

Domain exempt_receivers(const Model& model, const logic::Rule& rule, Vocabulary& vocabulary, logic::Shapes& shapes,
                        logic::SiteSets& sets) {
  if (!logic::may_have_exemptions(rule)) return {};
  const logic::TypeNames& names = rule.variables[std::get<logic::RuleVariableId>(rule.target.receiver)].type;
  const TypeId type = names.empty() ? vocabulary.object_type() : vocabulary.type_named(names);
  const std::vector<NamedWay> ways = named_ways(rule, vocabulary, shapes);
  const BitSet& candidates = vocabulary.sites_possibly_of(type);
  BitSet exempt;
  // A layout that names the method registers it too.
  if (std::ranges::count(model.app->layouts.click_handlers, rule.target.method) > 0) {
    if (const logic::TypeNames owners = model.conventions.reflective_types(); !owners.empty())
      exempt = candidates & vocabulary.sites_possibly_of(vocabulary.type_named(owners));
  }
  for (const HandOver* hand_over : hand_overs_among(model, candidates)) {
    if (hand_over->traced != nullptr && hand_over->traced->intersects(candidates) &&
        std::ranges::none_of(ways, [&](const NamedWay& way) { return is_named(model, *hand_over, way, vocabulary); }) &&
        may_register(model, *hand_over, type, vocabulary)) {
      exempt.insert_all(*hand_over->traced & candidates);
    }
  }
  return {.sites = sets.intern(std::move(exempt)), .foreign = type};
}

}  // namespace hindsight::model
