#pragma once

// What the rule files advise about the messages of a witness.

#include <optional>
#include <vector>

#include "logic/trait_matcher.h"
#include "model/system.h"

namespace hindsight::engine {

using logic::Advice;

/// The traits that give this advice, a project's before the bundled ones.
std::vector<const logic::Trait*> traits_advising(const model::System& system, Advice advice);

/// Some trait says which steps are ordinary. Without any, as in the paper, every step is taken to be.
inline bool describes_steps(const model::System& system) { return !traits_advising(system, Advice::Ordinary).empty(); }

class Adviser {
 public:
  struct Match {
    const logic::Trait* trait = nullptr;
    logic::Bindings bindings;
  };

  Adviser(const model::System& system, const logic::History& history);
  Adviser(const Adviser&) = delete;
  Adviser& operator=(const Adviser&) = delete;

  /// The first trait that gives this advice on the message at `position`.
  std::optional<Match> find(Advice advice, std::size_t position) const;
  bool holds(Advice advice, std::size_t position) const { return find(advice, position).has_value(); }
  /// The advice is given on some callback of the object's type.
  bool speaks_of(Advice advice, const logic::Value& object) const;

 private:
  const model::System& system_;
  const logic::History& history_;
  logic::Declarations declarations_;
  logic::TraitMatcher matcher_{history_, declarations_};
};

/// The positions of the callbacks that the thread is in at the end of the history, the outermost first.
std::vector<std::size_t> open_callbacks(const logic::History& history, int thread);

}  // namespace hindsight::engine
