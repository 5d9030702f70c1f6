#include "model/system.h"

#include <algorithm>

#include "model/analysis/early_reads.h"
#include "model/analysis/hoisting.h"
#include "model/analysis/implied_callbacks.h"
#include "model/analysis/null_flow.h"
#include "model/analysis/null_seeds.h"
#include "model/analysis/registration.h"
#include "model/analysis/value_flow.h"
#include "model/coroutines/guards.h"
#include "model/coroutines/queueing.h"
#include "model/traits/trait_index.h"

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

/// A library gives back only such nulls of the app's as were blamed when they went in.
void ask_for_blame(logic::Implication& rule, logic::Shapes& shapes) {
  for (logic::Implication::Disjunct& disjunct : rule.disjuncts) {
    for (logic::Atom& atom : disjunct.atoms) {
      if (!atom.seen || atom.seen.shape->kind != logic::MessageKind::Callin) continue;
      logic::Shape shape = *atom.seen.shape;
      for (std::size_t slot = logic::kFirstArgumentSlot; slot < shape.tests.size(); ++slot)
        shape.tests[slot].blamed =
            shape.tests[slot].sort == logic::Sort::Reference && atom.seen.slots[slot] == logic::Term::null();
      atom.seen.shape = shapes.intern(std::move(shape));
    }
  }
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
    contexts_.add(add_patterns(rule, callback_shapes));
  }
  for (const logic::Trait& trait : rules_->traits) {
    if (trait.kind == TraitKind::Counts) add_counted_nulls(trait, callback_shapes);
  }
  implied_entries_ = implied_callbacks(*model_, callback_shapes, vocabulary_, sets_);
  for (const EntryId id : entry_ids()) {
    if (entry(id).kind == Entry::Kind::Callback) callbacks_[entry(id).form.name].push_back(id);
  }

  TraitIndex traits(*model_, *rules_, vocabulary_);
  nesting_.emplace(*this, traits, vocabulary_, sets_);
  set_statics_ = statics_set_before_use(*this);
  nulls_ = trace_nulls(*this, set_statics_);
  note_nullable_registers();
  hoisted_ = self_contained_initialisers(*model_, [&](const Call& call) {
    const auto has_code = [&](const Nest& nest) { return static_cast<bool>(entry(nest.entry).method); };
    return is_mentioned(call) || !nesting_->nests_of(model_->link<CallId>(call.point), has_code).empty();
  });
  impossible_ = find_impossible_queueing(*this);
  threads_.emplace(*this, traits);
  caveats_.emplace(*this, traits);
  coroutine_guards_ = find_coroutine_guards(*this);
}

const std::shared_ptr<const System>& System::as_usual() const {
  std::call_once(has_usual_, [this] {
    auto rules = std::make_shared<logic::Specification>(*rules_);
    for (const logic::Trait& trait : rules_->traits) {
      if (trait.kind == TraitKind::Usually) rules->add(trait.rule);
    }
    usual_ = build_system(model_, std::move(rules));
  });
  return usual_;
}

/// Gives the methods that they name.
BitSet System::add_patterns(const logic::Rule& rule, std::vector<const logic::Shape*>& callback_shapes) {
  BitSet context;
  for (const logic::MessagePattern* pattern : logic::patterns_of(rule)) {
    const logic::Shape* shape = logic::widest_instance(*pattern, rule, vocabulary_, shapes_).shape;
    context.insert(shape->name.index);
    std::vector<const logic::Shape*>& alike = patterns_[shape->name];
    if (std::ranges::find(alike, shape) != alike.end()) continue;
    alike.push_back(shape);
    if (shape->kind != logic::MessageKind::Callin) callback_shapes.push_back(shape);
  }
  return context;
}

void System::add_counted_nulls(const logic::Trait& trait, std::vector<const logic::Shape*>& callback_shapes) {
  RuleFitter fitter(*model_, vocabulary_);
  for (const logic::MessagePattern& message : trait.messages) {
    const logic::NameId name = vocabulary_.method_named(message.method);
    if (message.kind == logic::MessageKind::Callin && model_->callins_named(name).empty()) continue;
    CountedNull counted{trait.rule};
    counted.rule.target = message;
    counted.implication = fitter.fit(logic::compile(counted.rule, vocabulary_, shapes_));
    if (counted.implication.disjuncts.empty()) continue;
    const std::vector<logic::Argument> slots = logic::slots_of(message);
    counted.slot = std::ranges::find(slots, logic::Argument(logic::Null{})) - slots.begin();
    ask_for_blame(counted.implication, shapes_);
    add_patterns(counted.rule, callback_shapes);
    counted_nulls_[name].push_back(std::move(counted));
  }
}

void System::note_nullable_registers() {
  const NullFlow& flow = *model_->null_flow;
  may_hold_null_.resize(model_->value_flow->size());
  for (const MethodId method : model_->procedures.ids()) {
    const Procedure& procedure = model_->procedures[method];
    const auto note = [&](Register holder) {
      if (holder) may_hold_null_[model_->value_flow->place(method, holder)] = true;
    };
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      if (nulls_[flow.of({method, pc})]) note(written_by(procedure.code[pc]));
    }
    for (std::size_t i = 0; i < procedure.body().parameters.size(); ++i) {
      if (nulls_[flow.of_parameter(method, i)]) note(procedure.body().parameters[i]);
    }
  }
}

bool System::may_hold_null(MethodId method, Register holder) const {
  return may_hold_null_[model_->value_flow->place(method, holder)];
}

bool System::always_has_object(FieldId field) const {
  return set_statics_.contains(field.index) && std::ranges::none_of(model_->fields[field].writes, [&](Point write) {
           const Register from = std::get<program::StoreField>(model_->operation(write)).from;
           return model_->procedures[write.method].registers[from].domain.has_integers();
         });
}

bool System::may_store_null(Point write) const { return nulls_[model_->null_flow->of(write)]; }

std::vector<const CountedNull*> System::counted_nulls(const Call& call) const {
  std::vector<const CountedNull*> found;
  for (const CountedNull& counted : listed_under(counted_nulls_, call.form.name)) {
    if (is_call_of(call, *counted.implication.target.unseen.shape)) found.push_back(&counted);
  }
  return found;
}

std::vector<const CountedNull*> System::counted_nulls(const Entry& entry, std::size_t slot) const {
  std::vector<const CountedNull*> found;
  for (const CountedNull& counted : listed_under(counted_nulls_, entry.form.name)) {
    const logic::Shape& target = *counted.implication.target.unseen.shape;
    if (counted.slot == slot && logic::may_have_shape(logic::MessageKind::Callback, entry.form, target, vocabulary_))
      found.push_back(&counted);
  }
  return found;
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
