#include "oracle/explorer.h"

#include <unordered_set>
#include <utility>

#include "oracle/interpreter.h"

namespace hindsight::oracle {
namespace {

/// Worlds are told apart by this alone. A collision loses a state, and never invents one.
std::uint64_t digest_of(const World& world) {
  std::uint64_t digest = world.progress;
  const auto add = [&](std::uint64_t word) {
    digest = (digest + word + 1) * 0x9e3779b97f4a7c15U;
    digest ^= digest >> 32U;
  };
  for (const ClassState state : world.classes) add(index_of(state));
  for (const Object& object : world.objects) {
    add(object.types * 2 + static_cast<unsigned>(object.held));
    add(object.role);
    if (object.made_as == Type::Object && object.types != 0) continue;
    for (const Value value : object.fields)
      add(std::int64_t{value.bits} * 2 + static_cast<int>(value.bits == 0 && value.blamed));
  }
  for (const Message& message : world.history) {
    add(index_of(message.event) * kMethods.size() + index_of(message.method));
    for (const Bits bits : message.slots) add(bits);
  }
  return digest;
}

Exploration search(const Setting& setting, std::size_t turns) {
  std::vector<World> level(1);
  level[0].objects[0].fields[index_of(Field::Mode)] = {setting.sample.initial_mode};
  if (setting.script != nullptr) setting.script->cast_foreign_objects(level[0]);

  Exploration found;
  std::unordered_set<std::uint64_t> seen{digest_of(level[0])};
  World world;
  for (; !level.empty(); ++found.depth) {
    for (const World& start : std::exchange(level, {})) {
      Choices choices;
      do {
        if (turns-- == 0) return found;
        world = start;
        const TurnResult result = take_turn(setting, world, choices);
        if (result.failure) found.failures.insert(*result.failure);
        if (result.failure && setting.script != nullptr) return found;
        if (result.goes_on && seen.insert(digest_of(world)).second) level.push_back(world);
      } while (choices.advance());
    }
  }
  found.closed = true;
  return found;
}

bool can_play(const Sample& sample, const Rulebook& rules, const Script& script) {
  // Long turns, and objects that the witness does not name, multiply the runs, so allow as little as will do.
  for (std::size_t extra = 0; extra <= 3; ++extra) {
    for (const int statements : {15, 40, 150}) {
      const Bounds bounds{.objects = 100,
                          .screens = script.count_roles(Type::Screen) + extra,
                          .foreign_objects = script.count_roles(Type::Object) + extra,
                          .statements_per_turn = statements};
      if (search({sample, rules, bounds, &script}, 200'000).failures.contains(script.failure())) return true;
    }
  }
  return false;
}

}  // namespace

Exploration explore(const Sample& sample, std::size_t turns) {
  const Rulebook rules(sample.rules);
  return search({sample, rules, {.objects = 10, .screens = 2, .foreign_objects = 2, .statements_per_turn = 80}}, turns);
}

bool accepts(const Sample& sample, const logic::History& witness, Failure failure) {
  const Rulebook rules(sample.rules);
  return can_play(sample, rules, Script(witness, rules, failure, true)) ||
         can_play(sample, rules, Script(witness, rules, failure, false));
}

}  // namespace hindsight::oracle
