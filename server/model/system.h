#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

#include "logic/implication.h"
#include "model/effects.h"
#include "model/model.h"
#include "model/traits/caveats.h"
#include "model/traits/nesting.h"
#include "model/traits/threads.h"

namespace hindsight::model {

using logic::RuleId;

/// One message of a `counts` trait, as a rule with that target. Its formula says when the null counts.
struct CountedNull {
  logic::Rule rule;
  logic::Implication implication;
  std::size_t slot = 0;
};

/// The model under a specification.
class System {
 public:
  System(std::shared_ptr<const Model> model, std::shared_ptr<const logic::Specification> rules);

  const Model& model() const { return *model_; }
  const logic::Specification& rules() const { return *rules_; }
  /// The same model with the usual rules as rules, after the others. It is for choosing witnesses: what it refutes may
  /// still happen. Built on first use.
  const std::shared_ptr<const System>& as_usual() const;
  /// Another model under the same rules.
  std::shared_ptr<const System> with_model(std::shared_ptr<const Model> model) const {
    return build_system(std::move(model), rules_);
  }
  const Vocabulary& vocabulary() const { return vocabulary_; }
  const logic::Shapes& shapes() const { return shapes_; }
  const logic::Implication& implication(RuleId rule) const { return implications_[rule]; }
  /// For a `throws` rule, the exception.
  TypeId thrown_by(RuleId rule) const { return thrown_types_[rule]; }

  /// The model's entries, then the callbacks that rules name and the app does not override.
  const Entry& entry(EntryId id) const {
    return id.index < model_->entries.size() ? model_->entries[id]
                                             : implied_entries_[id.index - model_->entries.size()];
  }
  auto entry_ids() const {
    return std::views::iota(std::size_t{0}, model_->entries.size() + implied_entries_.size()) |
           std::views::transform([](std::size_t i) { return EntryId(i); });
  }
  const Nesting& nesting() const { return *nesting_; }
  const Threads& threads() const { return *threads_; }
  const Caveats& caveats() const { return *caveats_; }
  /// See `model/coroutines/guards.h`.
  const std::set<Point>& coroutine_guards() const { return coroutine_guards_; }
  const EffectIndex& effects() const { return effects_; }
  const std::vector<EntryId>& callbacks_named(logic::NameId name) const;

  /// The rules whose target has this method's name.
  const std::vector<RuleId>& rules_on(logic::NameId name) const;
  /// Some pattern of some rule has this method's name.
  bool mentions(logic::NameId name) const { return patterns_.contains(name); }
  /// The widest instance of each such pattern.
  const std::vector<const logic::Shape*>& patterns_on(logic::NameId name) const {
    return listed_under(patterns_, name);
  }
  /// The methods that the rule names. No other message matters to it.
  const BitSet& context_of(RuleId rule) const { return contexts_[rule]; }
  /// The call is, by its types, one of the method that the shape names. Stricter than `logic::may_have_shape`, which
  /// also allows for an object that happens to be of two unrelated types.
  bool is_call_of(const Call& call, const logic::Shape& shape) const;
  /// The callbacks that the rule's formula can ask to have happened.
  const std::vector<logic::NameId>& awaited_callbacks(RuleId rule) const { return awaited_[rule]; }
  /// The narrowest type that the declaration or a rule gives a callback's slot; none if no rule looks at the slot.
  TypeId likely_type(const logic::MessageForm& form, std::size_t slot) const;
  /// The `ci null = ...` rules about this call.
  std::vector<RuleId> null_result_rules(const Call& call) const;
  /// The `counts` traits about the call's result, or about an argument of the callback.
  std::vector<const CountedNull*> counted_nulls(const Call& call) const;
  std::vector<const CountedNull*> counted_nulls(const Entry& entry, std::size_t slot) const;
  /// A null that a check would report can get into the register.
  bool may_hold_null(MethodId method, Register holder) const;
  bool may_store_null(Point write) const;
  /// It is a static field in which no read finds a null, blamed or not.
  bool always_has_object(FieldId field) const;

  /// The class's initialiser depends on nothing that can change, and changes nothing else. It makes no difference when
  /// it runs, so it is a step of its own between callbacks, and the calls that would start it do nothing.
  bool is_hoisted(MethodId method) const { return hoisted_.contains(method.index); }
  /// It is nested in some callin, or is an initialiser that runs where its class is first used.
  bool may_start_inside_code(EntryId id) const {
    return !nesting_->groups_of(id).empty() ||
           (entry(id).kind == Entry::Kind::Initialisation && !is_hoisted(entry(id).method));
  }
  /// No execution makes the callin.
  bool is_impossible(CallId callin) const { return impossible_.contains(callin.index); }
  /// Whether the framework can start this entry.
  bool is_enabled(const Entry& entry) const {
    return entry.kind != Entry::Kind::Initialisation || entry.spontaneous || is_hoisted(entry.method);
  }

 private:
  BitSet add_patterns(const logic::Rule& rule, std::vector<const logic::Shape*>& callback_shapes);
  void add_counted_nulls(const logic::Trait& trait, std::vector<const logic::Shape*>& callback_shapes);
  void note_nullable_registers();
  bool is_mentioned(const Call& call) const;

  std::shared_ptr<const Model> model_;
  std::shared_ptr<const logic::Specification> rules_;
  Vocabulary vocabulary_;
  logic::Shapes shapes_;
  logic::SiteSets sets_;
  Table<RuleId, logic::Implication> implications_;
  Table<RuleId, TypeId> thrown_types_;
  Table<RuleId, std::vector<logic::NameId>> awaited_;
  std::unordered_map<logic::NameId, std::vector<RuleId>> targets_;
  Table<RuleId, BitSet> contexts_;
  /// The widest instance of every pattern.
  std::unordered_map<logic::NameId, std::vector<const logic::Shape*>> patterns_;
  std::vector<Entry> implied_entries_;
  std::unordered_map<logic::NameId, std::vector<EntryId>> callbacks_;
  std::unordered_map<logic::NameId, std::vector<CountedNull>> counted_nulls_;
  /// By definition of the `NullFlow`.
  std::vector<bool> nulls_;
  std::optional<Nesting> nesting_;
  /// See `statics_set_before_use`.
  BitSet set_statics_;
  BitSet hoisted_;
  BitSet impossible_;
  std::set<Point> coroutine_guards_;
  std::optional<Threads> threads_;
  std::optional<Caveats> caveats_;
  EffectIndex effects_{*this};
  /// By place of the `ValueFlow`.
  std::vector<bool> may_hold_null_;
  mutable std::once_flag has_usual_;
  mutable std::shared_ptr<const System> usual_;
};

}  // namespace hindsight::model
