#include "engine/search/frame.h"

#include <algorithm>

#include "engine/search/steps.h"
#include "logic/heap_step.h"
#include "logic/terms.h"

namespace hindsight::engine {
namespace {

class Framer {
 public:
  Framer(const Semantics& semantics, const Position& position, const State& waiting)
      : cube_(waiting.cube), is_old_(cube_.variables.size()) {
    // Another thread can change a fact at any point of any code.
    const bool is_raced = semantics.precision.interference != Interference::Ignored && !is_interfering(position.lane) &&
                          is_racy(semantics, position.lane, waiting);
    if (position.kind == Position::Kind::Interrupted || is_raced) return;
    if (position.kind == Position::Kind::InCallback)
      entry_ = &semantics.system.entry(semantics.system.nesting()[position.nest].entry);
    callee_ = entry_ != nullptr ? Callee{entry_->method}
                                : Callee{position.callee, semantics.model.link<CallId>(position.point)};
    effects_ = &semantics.effects(waiting);
    // With all its facts, a cube at a nested callback is more often covered by one between callbacks.
    follows_all_facts_ = semantics.nests_help(callee_, waiting);
  }

  Framing run() && {
    split_bindings();
    note_old_values();
    for (std::size_t i = 0; i < cube_.cells.size(); ++i) {
      const logic::Cell& cell = cube_.cells[i];
      part(!follows_all_facts_ && leaves_cell(i) && is_stable(cell.base) && is_stable(cell.content.term))
          .cells.push_back(cell);
    }
    for (std::size_t i = 0; i < cube_.atoms.size(); ++i) {
      bool is_framed = !follows_all_facts_ && leaves_atom(i);
      logic::for_each_term_of_atom(cube_.atoms[i], [&](Term term) { is_framed = is_framed && is_stable(term); });
      part(is_framed).atoms.push_back(cube_.atoms[i]);
    }
    split_arithmetic();
    split_variables();
    return std::move(framing_);
  }

 private:
  Cube& part(bool is_framed) { return is_framed ? framing_.frame : framing_.footprint; }

  bool has_none_of(const FactEffects::Reaches& effects) const {
    return std::ranges::none_of(effects, [&](const Reach* reach) { return reach->has(callee_); });
  }
  bool leaves_cell(std::size_t index) const { return effects_ != nullptr && has_none_of(effects_->on_cells[index]); }
  bool leaves_atom(std::size_t index) const {
    const auto is_own_message = [&](const logic::Pattern& pattern) {
      return pattern && pattern.shape->kind != logic::MessageKind::Callin && pattern.shape->name == entry_->form.name;
    };
    const logic::Atom& atom = cube_.atoms[index];
    return effects_ != nullptr && has_none_of(effects_->on_atoms[index]) &&
           !(entry_ != nullptr && (is_own_message(atom.seen) || is_own_message(atom.unseen)));
  }
  bool may_have(const std::vector<const Reach*> FactEffects::* effect, std::size_t variable) const {
    return effects_ == nullptr ||
           ((effects_->*effect)[variable] != nullptr && (effects_->*effect)[variable]->has(callee_));
  }
  /// The summary's code does not make the value.
  bool is_stable(Term term) const {
    return !term.is_variable() || is_old_[term.value] || !may_have(&FactEffects::allocators, term.value);
  }
  void note_old(Term term) {
    if (term.is_variable()) is_old_[term.value] = true;
  }

  void split_bindings() {
    for (const logic::Binding& binding : cube_.bindings)
      part(binding.place != kReturned && binding.place != kThrown).bindings.push_back(binding);
  }

  void note_old_values() {
    for (const logic::Binding& binding : framing_.frame.bindings) {
      if (!logic::is_weak(binding)) note_old(binding.content.term);
    }
    for (std::size_t i = 0; i < cube_.cells.size(); ++i) {
      if (leaves_cell(i)) note_old(cube_.cells[i].content.term);
    }
    for (std::size_t i = 0; i < cube_.atoms.size(); ++i) {
      if (leaves_atom(i)) std::ranges::for_each(cube_.atoms[i].seen.slots, [&](Term term) { note_old(term); });
    }
  }

  void split_arithmetic() {
    framing_.footprint.variables = framing_.frame.variables = cube_.variables;
    const std::vector<int> followed = logic::occurrences(framing_.footprint);
    const auto is_unfollowed = [&](Term term) { return term.is_variable() && followed[term.value] == 0; };
    const auto is_framed = [&](std::initializer_list<Term> terms, bool holds_of_new_values) {
      return effects_ != nullptr && std::ranges::any_of(terms, is_unfollowed) &&
             (holds_of_new_values || std::ranges::all_of(terms, [&](Term term) { return is_stable(term); }));
    };
    for (const logic::Condition& one : cube_.conditions)
      part(is_framed({one.left, one.right}, one.comparison == Comparison::NotEqual)).conditions.push_back(one);
    for (const logic::Equation& one : cube_.equations)
      part(is_framed({one.result, one.left, one.right}, false)).equations.push_back(one);
  }

  void split_variables() {
    const std::vector<int> followed = logic::occurrences(framing_.footprint);
    const std::vector<int> framed = logic::occurrences(framing_.frame);
    for (std::size_t i = 0; i < followed.size(); ++i) {
      const bool is_handed = cube_.variables[i].held && (entry_ != nullptr || may_have(&FactEffects::givers, i));
      const bool is_followed = followed[i] > 0 || is_handed || !is_stable(Term::variable(i));
      framing_.is_framed.push_back(framed[i] > 0 || !is_followed);
      if (!is_followed) framing_.footprint.variables[i] = logic::kIntegers;
    }
    // In the order of the footprint, so that equal footprints get equal anchors.
    const auto anchor = [&](Term term) {
      const auto holds_it = [&](const logic::Binding& one) { return one.content.term == term; };
      if (!term.is_variable() || framed[term.value] == 0 || std::ranges::any_of(framing_.anchors, holds_it)) return;
      const std::size_t place = (is_stable(term) ? kFirstAnchor : logic::kFirstWeakPlace) + framing_.anchors.size();
      framing_.anchors.push_back({static_cast<std::uint32_t>(place), {term}});
    };
    logic::for_each_term(framing_.footprint, anchor);
    for (std::size_t i = 0; i < followed.size(); ++i) {
      if (framing_.footprint.variables[i].held || !is_stable(Term::variable(i))) anchor(Term::variable(i));
    }
  }

  const Cube& cube_;
  /// Null if the summary can affect every fact.
  const FactEffects* effects_ = nullptr;
  bool follows_all_facts_ = false;
  /// No method for an implied callback.
  Callee callee_;
  const model::Entry* entry_ = nullptr;
  std::vector<bool> is_old_;
  Framing framing_;
};

}  // namespace

Framing frame_for_summary(const Semantics& semantics, const Position& position, const State& waiting) {
  return Framer(semantics, position, waiting).run();
}

}  // namespace hindsight::engine
