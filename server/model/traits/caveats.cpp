#include "model/traits/caveats.h"

#include "logic/documentation.h"
#include "model/analysis/hand_overs.h"
#include "model/system.h"
#include "model/traits/trait_index.h"

namespace hindsight::model {

Caveats::Caveats(const System& system, TraitIndex& traits) {
  const Model& model = system.model();
  std::unordered_set<const logic::Trait*> with_exception;
  for (const logic::Trait& trait : system.rules().traits) {
    if (!logic::tagged(trait.rule, "Assumes").empty()) with_exception.insert(&trait);
  }
  const auto add = [&](const TraitMatch& match, auto& lists, auto key) {
    if (with_exception.contains(match.trait) && std::ranges::count(lists[key], match.trait) == 0)
      lists[key].push_back(match.trait);
  };
  for (const CallId id : model.calls.ids()) {
    if (!model.calls[id].is_callin) continue;
    for (const TraitMatch& match : traits.of(model.calls[id])) {
      if (match.trait->kind != TraitKind::Binds) add(match, of_calls_, id);
    }
  }
  for (const EntryId id : model.entries.ids()) {
    const Entry& entry = model.entries[id];
    if (entry.kind == Entry::Kind::Initialisation) continue;
    bool has_thread = false;
    for (const Symbol type : traits.classes_of(entry)) {
      for (const TraitMatch& match : traits.of(entry, type)) {
        has_thread = has_thread || match.trait->kind == TraitKind::RunsOn;
        if (match.trait->kind != TraitKind::MayRun && match.trait->kind != TraitKind::MustRun)
          add(match, of_entries_, id);
      }
    }
    if (has_thread || entry.receivers.sites == nullptr) continue;
    for (const HandOver* hand_over : hand_overs_among(model, *entry.receivers.sites)) {
      if (const TraitMatch* binding = traits.binding_of(*hand_over)) add(*binding, of_entries_, id);
    }
  }
}

}  // namespace hindsight::model
