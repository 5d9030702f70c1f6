#pragma once

// A witness as people read it: callback by callback, with what the app does in each.

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "engine/outcome.h"

namespace hindsight::report {

/// A call into the framework, or an action of the app.
struct Deed {
  /// Such as "calls handler1.post(runnable1)" or "sets `clock` to null".
  std::string text;
  model::Location location;
  /// Set for a call.
  const engine::Step* callin = nullptr;
};

/// A stretch of one callback, up to its end or until a nested callback or another thread interrupts it.
struct Scene {
  /// Null for what happens outside any callback, in a constructor or static initialiser that the framework runs.
  const engine::Step* callback = nullptr;
  std::vector<Deed> deeds;
  int thread = 0;
  /// How many callbacks of its thread it runs inside.
  std::size_t level = 0;
  /// It goes on with a callback that an earlier scene entered. Such a scene has a deed.
  bool resumes = false;
  /// On the scene that enters a callback: the callback's return, if any, and how many more scenes pass before it ends.
  const engine::Step* exit = nullptr;
  std::size_t outlasts = 0;

  /// It can be left out without hiding how other scenes nest or interleave.
  bool is_filler() const { return exit != nullptr && outlasts == 0 && callback->filler; }
  /// The callback's text, or words that stand for it.
  std::string title() const;
  /// Where it starts.
  const model::Location& location() const;
  /// Two spaces for each level.
  std::string indentation() const;
  /// What stands between a step's number and its title: the indentation, then `[thread N] ` off the main thread.
  std::string prefix() const;
};

/// `main thread`, `thread 1`.
std::string name_thread(int thread);

/// The scenes point into `witness`.
std::vector<Scene> tell(const engine::Witness& witness);

/// Splits scenes for folding: fillers in a row of one thread and level stay together, and any other scene stands alone.
std::vector<std::span<const Scene>> fold(const std::vector<Scene>& scenes);

/// The callbacks of folded scenes, in short: `ticker1.onCreate, onStart`.
std::string name_callbacks(std::span<const Scene> fillers);

/// One sentence for each object of the witness that some rule was off for.
std::vector<std::string> exemptions(const engine::Witness& witness);

}  // namespace hindsight::report
