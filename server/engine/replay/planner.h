#pragma once

#include <optional>
#include <vector>

#include "engine/search/question.h"
#include "logic/history.h"

namespace hindsight::engine {

/// Those of the rules that the message at `position` breaks.
std::vector<RuleId> broken_rules(const model::System& system, const logic::History& history, std::size_t position,
                                 const std::vector<RuleId>& rules);

/// The slots of a message whose values some rule on it speaks of, the receiver's aside.
std::vector<std::size_t> ruled_slots(const model::System& system, logic::MessageKind kind,
                                     const logic::MessageForm& form);

/// What a slot of the history's last message could hold instead: the history's objects of the slot's type, newest
/// first.
std::vector<logic::ObjectId> candidates_for(const model::System& system, const logic::History& history, TypeId type);

/// The shortest run of `callbacks` on `object` that the rules allow at `position`, and after which the last message of
/// the history, whose method is `name`, breaks fewer rules. It takes the callbacks' code to make no callins.
std::optional<std::vector<EntryId>> plan_callbacks(const model::System& system, logic::History history,
                                                   logic::NameId name, std::size_t position, logic::ObjectId object,
                                                   const std::vector<EntryId>& callbacks);

}  // namespace hindsight::engine
