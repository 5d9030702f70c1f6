#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include <boost/unordered/unordered_flat_map.hpp>

#include "engine/search/transition.h"
#include "logic/compaction.h"

namespace hindsight::engine {

/// What every backward step needs: the system at one precision, and the facts that a frame's registers give a draft.
class Semantics {
 public:
  Semantics(const model::System& system, Precision precision, logic::Universe& universe, Relevance& relevance);

  const model::System& system;
  const model::Model& model;
  const logic::Types& types;
  const Precision precision;

  Draft draft(const State& state) const { return {state.cube, universe_}; }
  Draft draft(Cube cube) const { return {std::move(cube), universe_}; }
  /// A step reads the code of the method.
  void note_step_in(MethodId method) const { footprint().stepped.insert(method.index); }
  Footprint& footprint() const { return relevance_.footprint; }
  const Concerns& concerns(const State& state) const;
  const FactEffects& effects(const State& state) const;

  /// The method can affect the state, or makes a callin whose rule applies everywhere.
  bool matters(Callee callee, const State& state) const;
  bool matters_remotely(Callee callee, const State& state) const;
  bool has_guard(MethodId method) const { return has_guard_[method.index]; }
  /// The entry's code or messages can change whether the state holds.
  bool affects(const model::Entry& entry, const State& state) const;
  bool is_guard(Point point) const;
  /// The callbacks that the callin may run and that can help the state, or that it must run and that can affect it.
  std::vector<NestId> nests_for(CallId call, const State& state, Lane lane) const;
  /// The entries that can start in the remote code of the call, and help the state.
  std::vector<NestId> remote_nests_for(CallId call, const State& state, Lane lane) const;
  /// The state's stubbed atoms whose messages can come inside the callin, or in the call's remote code.
  std::vector<std::size_t> stubs_for(CallId call, const State& state, Lane lane, bool is_remote = false) const;
  bool has_steps_inside(CallId call, const State& state, Lane lane) const {
    return !nests_for(call, state, lane).empty() || !stubs_for(call, state, lane).empty();
  }
  const Reach* nesters_of(EntryId entry) const { return relevance_.nesters_of(entry); }
  /// The code inside which it starts is not read, so between callbacks it stands in for that code.
  bool stands_for_nesters(EntryId entry) const { return precision.skips(nesters_of(entry)); }
  /// Wherever it runs, the execution may go on after it has thrown.
  bool may_abort(EntryId entry) const;
  /// A callback that helps the state can run inside the callee.
  bool nests_help(Callee callee, const State& state) const;
  /// The register of the method, if any, whose object is in a serial callback already, and so cannot get the nest's.
  Register busy_receiver(MethodId method, const model::Nest& nest) const;
  /// Whether the callin can run this entry on the lane's thread.
  bool can_nest(CallId call, EntryId entry, Lane lane) const;
  Helps helps_of(const State& state) const { return relevance_.helps_of(state.cube); }
  /// The threads that can take a step which helps the state.
  model::ThreadSet interferers(const State& state) const;

  /// The value that the register holds, which the draft follows from now on.
  Term read(Draft& draft, MethodId method, Register holder) const;
  /// The register holds `content`.
  void assign(Draft& draft, MethodId method, Register holder, Content content) const;
  /// The cube follows the register, or a null in the field that it was read from.
  bool follows_reference(const Cube& cube, MethodId method, Register holder) const;
  /// The instruction did not throw, so what it dereferences was an object. Says so only if that is of interest.
  void complete_dereference(Draft& draft, Point point) const;
  void require_object(Draft& draft, Term term) const;

  /// Every value of a declared type.
  Domain declared(const logic::Shape::Test& slot) const;
  /// The framework supplied the value, so it is no null of the app's, and no object that the framework lacks.
  void from_framework(Draft& draft, Content content, Point point, bool is_receiver = false) const;
  /// The cube needs the framework to hold an object that it may first get from this register.
  bool awaits_hand_over(const Cube& cube, MethodId method, Register holder) const;
  /// The states before the app hands over what the register holds.
  void hand_over(Drafts& drafts, MethodId method, Register holder) const;

  /// The rules in force on messages of this kind and form.
  std::vector<const logic::Implication*> rules_on(logic::MessageKind kind, const logic::MessageForm& form,
                                                  bool only_eager = false) const;
  const logic::Implication& use(RuleId rule) const;
  /// The states before a message of the lane's thread, under those rules. For an `incidental` callback, only eager
  /// rules apply to a receiver of which the cube knows nothing.
  Drafts before_message(Draft after, const logic::SymbolicMessage& message, Lane lane, bool incidental = false) const;
  /// Those that `rules_on` and `use` have given so far.
  const std::set<RuleId>& used_rules() const { return used_rules_; }
  bool has_atom_on(const Cube& cube, logic::MessageKind kind, const logic::MessageForm& form) const;
  bool has_atom_on(const Cube& cube, const model::Entry& entry) const;

  /// Leaves what `Detail::Null` or `Detail::Near` keeps between callbacks.
  void forget_far_cells(Cube& cube) const;
  bool has_forgotten() const { return has_forgotten_; }

  logic::Compacted compact(const Draft& draft, const Position& position) const;
  bool includes_initial(const State& state) const;

  template <class Compute>
  bool remember_raising(Point point, Pc handler, const Compute& compute) const {
    const auto known = raising_.find({point.method.index, point.pc, handler});
    if (known != raising_.end()) return known->second;
    const bool raises = compute();
    raising_[{point.method.index, point.pc, handler}] = raises;
    return raises;
  }
  /// The registers in which `assign` has ruled out a blamed null by what the model knows.
  const std::set<std::pair<MethodId, Register>>& taken_as_non_null() const { return taken_as_non_null_; }

 private:
  bool helps_only_busy_receiver(CallId call, NestId id, const State& state) const;
  bool helps_when_nested(EntryId id, const State& state) const;

  logic::Universe& universe_;
  Relevance& relevance_;
  std::shared_ptr<const Reach> eager_;
  std::vector<bool> has_guard_;
  mutable std::set<RuleId> used_rules_;
  mutable std::unordered_map<const logic::Implication*, logic::Implication> stable_parts_;
  mutable boost::unordered_flat_map<std::array<std::uint32_t, 3>, bool> raising_;
  mutable std::set<std::pair<MethodId, Register>> taken_as_non_null_;
  mutable bool has_forgotten_ = false;
};

}  // namespace hindsight::engine
