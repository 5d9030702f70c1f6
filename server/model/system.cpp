#include "model/system.h"

#include <algorithm>

#include "model/analysis/hoisting.h"
#include "model/analysis/implied_callbacks.h"
#include "model/analysis/registration.h"

namespace hindsight::model {
namespace {

std::vector<logic::NameId> awaited_by(const logic::Implication& rule) {
  std::vector<logic::NameId> names;
  for (const logic::Implication::Disjunct& disjunct : rule.disjuncts) {
    for (const logic::Atom& atom : disjunct.atoms) {
      const bool is_callback = atom.seen && atom.seen.shape->kind != logic::MessageKind::Callin;
      if (is_callback && std::ranges::count(names, atom.seen.shape->name) == 0) names.push_back(atom.seen.shape->name);
    }
  }
  return names;
}

/// Settles the atoms about callins that this app never makes, which are most of those in a large library.
class RuleFitter {
 public:
  RuleFitter(const Model& model, const Vocabulary& vocabulary) : model_(model), vocabulary_(vocabulary) {}

  logic::Implication fit(logic::Implication rule) {
    std::erase_if(rule.disjuncts, [&](const logic::Implication::Disjunct& disjunct) {
      return std::ranges::any_of(disjunct.atoms,
                                 [&](const logic::Atom& atom) { return atom.seen && !may_occur(*atom.seen.shape); });
    });
    for (logic::Implication::Disjunct& disjunct : rule.disjuncts) {
      for (logic::Atom& atom : disjunct.atoms) {
        if (atom.unseen && !may_occur(*atom.unseen.shape)) atom = {.seen = atom.seen};
      }
      std::erase_if(disjunct.atoms, [](const logic::Atom& atom) { return !atom.seen && !atom.unseen; });
    }
    return rule;
  }

 private:
  bool may_occur(const logic::Shape& shape) {
    if (shape.kind != logic::MessageKind::Callin) return true;
    const auto [answer, is_new] = answers_.try_emplace(&shape);
    if (!is_new) return answer->second;
    return answer->second = std::ranges::any_of(model_.callins_named(shape.name), [&](CallId call) {
             return logic::may_have_shape(shape.kind, model_.calls[call].form, shape, vocabulary_);
           });
  }

  const Model& model_;
  const Vocabulary& vocabulary_;
  std::unordered_map<const logic::Shape*, bool> answers_;
};

}  // namespace

System::System(std::shared_ptr<const Model> model, std::shared_ptr<const logic::Specification> rules)
    : model_(std::move(model)), rules_(std::move(rules)), vocabulary_(*model_->vocabulary) {
  RuleFitter fitter(*model_, vocabulary_);
  std::vector<const logic::Shape*> callback_shapes;
  for (const RuleId id : rules_->ids()) {
    const logic::Rule& rule = (*rules_)[id];
    implications_.add(fitter.fit(logic::compile(rule, vocabulary_, shapes_)));
    awaited_.add(awaited_by(implications_[id]));
    implications_[id].exempt = exempt_receivers(*model_, rule, vocabulary_, shapes_, sets_);
    thrown_types_.add(rule.thrown_type ? vocabulary_.type_named({*rule.thrown_type}) : TypeId());
    const logic::NameId target = implications_[id].target.unseen.shape->name;
    targets_[target].push_back(id);
    for (const logic::MessagePattern* pattern : logic::patterns_of(rule)) {
      const logic::Shape* shape = logic::widest_instance(*pattern, rule, vocabulary_, shapes_).shape;
      contexts_[target].insert(shape->name.index);
      std::vector<const logic::Shape*>& alike = patterns_[shape->name];
      if (std::ranges::find(alike, shape) != alike.end()) continue;
      alike.push_back(shape);
      if (shape->kind != logic::MessageKind::Callin) callback_shapes.push_back(shape);
    }
  }
  implied_entries_ = implied_callbacks(*model_, callback_shapes, vocabulary_, sets_);
  for (std::size_t index = 0; index < model_->entries.size() + implied_entries_.size(); ++index) {
    const Entry& one = entry(EntryId(index));
    if (one.kind == Entry::Kind::Callback) callbacks_[one.form.name].emplace_back(index);
  }
  hoisted_ = self_contained_initialisers(*model_, [&](const Call& call) { return is_mentioned(call); });
}

const std::vector<EntryId>& System::callbacks_named(logic::NameId name) const { return listed_under(callbacks_, name); }

const std::vector<RuleId>& System::rules_on(logic::NameId name) const { return listed_under(targets_, name); }

TypeId System::likely_type(const logic::MessageForm& form, std::size_t slot) const {
  TypeId narrowest;
  for (const logic::Shape* shape : listed_under(patterns_, form.name)) {
    if (shape->kind == logic::MessageKind::Callin || slot >= shape->tests.size() || !shape->tests[slot].type) continue;
    if (!narrowest) narrowest = form.slots[slot].type ? form.slots[slot].type : shape->tests[slot].type;
    if (vocabulary_.is_subtype(shape->tests[slot].type, narrowest)) narrowest = shape->tests[slot].type;
  }
  return narrowest;
}

bool System::is_mentioned(const Call& call) const {
  return std::ranges::any_of(listed_under(patterns_, call.form.name), [&](const logic::Shape* shape) {
    return logic::may_have_shape(logic::MessageKind::Callin, call.form, *shape, vocabulary_);
  });
}

bool System::is_call_of(const Call& call, const logic::Shape& shape) const {
  if (!call.is_callin || !logic::may_have_shape(logic::MessageKind::Callin, call.form, shape, vocabulary_))
    return false;
  const TypeId wanted = shape.tests[logic::kReceiverSlot].type;
  if (!wanted || !call.form.has_receiver) return true;
  const Domain& receivers = call.callin_receivers;
  return (receivers.sites != nullptr && receivers.sites->intersects(vocabulary_.sites_certainly_of(wanted))) ||
         (receivers.foreign && vocabulary_.related(call.form.slots[logic::kReceiverSlot].type, wanted));
}

std::vector<RuleId> System::null_result_rules(const Call& call) const {
  std::vector<RuleId> found;
  for (const RuleId id : rules_on(call.form.name)) {
    const logic::Rule& rule = (*rules_)[id];
    if (!rule.thrown_type && rule.target.result == logic::Argument(logic::Null{}) &&
        is_call_of(call, *implications_[id].target.unseen.shape)) {
      found.push_back(id);
    }
  }
  return found;
}

std::shared_ptr<const System> build_system(std::shared_ptr<const Model> model,
                                           std::shared_ptr<const logic::Specification> rules) {
  return std::make_shared<const System>(std::move(model), std::move(rules));
}

}  // namespace hindsight::model
