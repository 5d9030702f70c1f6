#include "logic/stability.h"

#include <algorithm>

namespace hindsight::logic {
namespace {

/// The atom forbids any earlier message like the rule's target on the same receiver.
bool forbids_repetition(const Atom& atom, const Implication& rule) {
  if (atom.seen || !atom.unless.empty()) return false;
  const Shape& target = *rule.target.unseen.shape;
  const Shape& forbidden = *atom.unseen.shape;
  if (forbidden.kind != target.kind || forbidden.name != target.name || forbidden.tests.size() != target.tests.size())
    return false;
  for (std::size_t slot = kFirstArgumentSlot; slot < forbidden.tests.size(); ++slot) {
    // The rule must apply to both runs, whichever came second.
    if (!atom.unseen.slots[slot].is_any() || !rule.target.unseen.slots[slot].is_any()) return false;
    if (forbidden.tests[slot] != Shape::Test() || target.tests[slot] != Shape::Test()) return false;
  }
  const Term receiver = atom.unseen.slots[kReceiverSlot];
  return receiver.is_variable() && rule.variables[receiver.value].slot == kReceiverSlot;
}

}  // namespace

Implication stable_part(Implication rule) {
  for (Implication::Disjunct& disjunct : rule.disjuncts) {
    std::erase_if(disjunct.atoms, [](const Atom& atom) { return !atom.seen; });
    for (Atom& atom : disjunct.atoms) atom.unseen = {};
  }
  return rule;
}

Implication stable_part_of_repetition(Implication rule) {
  std::erase_if(rule.disjuncts, [&](const Implication::Disjunct& disjunct) {
    return std::ranges::any_of(disjunct.atoms, [&](const Atom& atom) { return forbids_repetition(atom, rule); });
  });
  return stable_part(std::move(rule));
}

}  // namespace hindsight::logic
