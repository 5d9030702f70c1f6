#include "oracle/explorer.h"

#include <algorithm>
#include <deque>
#include <unordered_set>

#include "oracle/interpreter.h"

namespace hindsight::oracle {
namespace {

class Explorer {
 public:
  explicit Explorer(const Setting& setting) : setting_(setting) {
    World& first = worlds_.emplace_back();
    first.objects[0].fields[index_of(Field::Mode)] = {setting.sample.initial_mode};
    const std::size_t threads = setting.script != nullptr ? setting.script->count_threads() : kThreads;
    first.threads.resize(setting.traits.has_threads() ? threads : 1);
    if (setting.script != nullptr) setting.script->cast_foreign_objects(first);
    seen_.insert(digest_of(first));
  }

  /// Nesting and preemption multiply the short runs, so where trying them all does not end, random ones go further.
  Exploration run(std::size_t turns) && {
    try_shortest_runs(turns);
    if (!setting_.sample.traits.empty()) try_random_runs(2 * turns);
    return std::move(found_);
  }

 private:
  bool is_done() const { return found_.closed || (setting_.script != nullptr && !found_.failures.empty()); }

  /// Whether the app goes on, in `world_`.
  bool take_turn(const World& start, Choices& choices) {
    world_ = start;
    const TurnResult result = Turn(setting_, world_, choices).take();
    if (result.failure) found_.failures.insert(*result.failure);
    if (result.goes_on && seen_.insert(digest_of(world_)).second) worlds_.push_back(world_);
    return result.goes_on;
  }

  void try_shortest_runs(std::size_t turns) {
    for (std::size_t next = 0; next < worlds_.size(); ++found_.depth) {
      for (const std::size_t level_end = worlds_.size(); next < level_end; ++next) {
        Choices choices;
        do {
          if (turns-- == 0 || is_done()) return;
          take_turn(worlds_[next], choices);
        } while (choices.advance());
      }
    }
    found_.closed = true;
  }

  void try_random_runs(std::size_t turns) {
    constexpr std::size_t kTurnsOfOneRun = 40;
    Random random(0);
    Choices choices(random);
    World current;
    for (std::size_t turn = 0; turn < turns && !is_done(); ++turn) {
      if (turn % kTurnsOfOneRun == 0) current = worlds_[random.percent(30) ? 0 : random.below(worlds_.size())];
      if (take_turn(current, choices)) std::swap(current, world_);
    }
  }

  const Setting& setting_;
  std::deque<World> worlds_;
  std::unordered_set<std::uint64_t> seen_;
  World world_;
  Exploration found_;
};

bool can_play(const Sample& sample, const Rulebook& rules, const Script& script) {
  // Long turns, and objects that the witness does not name, multiply the runs, so allow as little as will do.
  for (std::size_t extra = 0; extra <= 3; ++extra) {
    for (const int statements : {15, 40, 150}) {
      const Bounds bounds{.objects = 100,
                          .screens = script.count_roles(Type::Screen) + extra,
                          .foreign_objects = script.count_roles(Type::Object) + extra,
                          .made_objects = script.count_roles(Type::Node) + script.count_roles(Type::Leaf) + extra,
                          .statements_per_turn = statements,
                          .nested_callbacks_per_turn = 100};
      const Setting setting(sample, rules, bounds, &script);
      if (!Explorer(setting).run(sample.traits.empty() ? 200'000 : 50'000).failures.empty()) return true;
    }
  }
  return false;
}

}  // namespace

Exploration explore(const Sample& sample, std::size_t turns) {
  const Rulebook rules(sample);
  const Setting setting(sample, rules,
                        {.objects = 10,
                         .screens = 2,
                         .foreign_objects = 2,
                         .made_objects = 2,
                         .statements_per_turn = 80,
                         .nested_callbacks_per_turn = 3});
  return Explorer(setting).run(turns);
}

bool accepts(const Sample& sample, const logic::History& witness, Failure failure) {
  const Rulebook rules(sample);
  return can_play(sample, rules, Script(witness, rules, failure, true)) ||
         can_play(sample, rules, Script(witness, rules, failure, false));
}

}  // namespace hindsight::oracle
