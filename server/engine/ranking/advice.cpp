#include "engine/ranking/advice.h"

#include <algorithm>

#include "logic/traversal.h"

namespace hindsight::engine {
namespace {

logic::Declarations declarations_of(const model::System& system) {
  using Overloads = std::optional<std::vector<logic::Declarations::Overload>>;
  const auto overloads = [&](const std::string& type, const std::string& name) -> Overloads {
    const program::Class* owner = system.model().app->program.find(system.vocabulary().binary_name(type));
    if (owner == nullptr) return std::nullopt;
    std::vector<logic::Declarations::Overload> found;
    if (system.model().classes.contains(owner->name)) return found;
    for (const program::Method& method : owner->methods) {
      if (method.name == name) found.emplace_back(method.signature->parameters.size(), "java.lang.Object");
    }
    return found;
  };
  return {overloads, [&](const std::string& type) {
            return system.vocabulary().supertype_names(system.vocabulary().binary_name(type));
          }};
}

}  // namespace

std::vector<const logic::Trait*> traits_advising(const model::System& system, Advice advice) {
  std::vector<const logic::Trait*> found;
  for (const logic::Trait& trait : system.rules().traits) {
    if (trait.kind == logic::Trait::Kind::Advises && trait.advice == advice) found.push_back(&trait);
  }
  std::ranges::stable_partition(found, [](const logic::Trait* trait) { return !trait->rule.bundled; });
  return found;
}

Adviser::Adviser(const model::System& system, const logic::History& history)
    : system_(system), history_(history), declarations_(declarations_of(system)) {}

std::optional<Adviser::Match> Adviser::find(Advice advice, std::size_t position) const {
  const logic::Message& message = history_.messages[position];
  for (const logic::Trait* trait : traits_advising(system_, advice)) {
    for (logic::MessagePattern pattern : trait->messages) {
      // The constants of a cancellation are those that a repair passes. Any others cancel too.
      for (logic::Argument& argument : pattern.arguments) {
        if (!std::holds_alternative<logic::RuleVariableId>(argument)) argument = logic::Wildcard{};
      }
      if (auto bindings = matcher_.match(pattern, *trait, message)) return Match{trait, std::move(*bindings)};
    }
  }
  return std::nullopt;
}

bool Adviser::speaks_of(Advice advice, const logic::Value& object) const {
  const logic::TypeNames& types = matcher_.types_of(object);
  return std::ranges::any_of(traits_advising(system_, advice), [&](const logic::Trait* trait) {
    return std::ranges::any_of(trait->messages, [&](const logic::MessagePattern& pattern) {
      return std::ranges::find_first_of(types, logic::receiver_types(pattern, trait->rule)) != types.end();
    });
  });
}

std::vector<std::size_t> open_callbacks(const logic::History& history, int thread) {
  std::vector<std::size_t> open;
  for (std::size_t position = 0; position < history.messages.size(); ++position) {
    const logic::Message& message = history.messages[position];
    if (message.thread != thread) continue;
    while (!open.empty() && history.messages[open.back()].depth >= message.depth) open.pop_back();
    if (message.kind == logic::MessageKind::Callback) open.push_back(position);
  }
  return open;
}

}  // namespace hindsight::engine
