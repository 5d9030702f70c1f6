#pragma once

// On which threads the app's code runs, and how it takes locks. docs/language.md has the definition.

#include <vector>

#include "model/model.h"

namespace hindsight::model {

class System;
class TraitIndex;

/// There is one main thread, and any number of others.
struct ThreadSet {
  bool main = false;
  bool background = false;

  ThreadSet& operator|=(ThreadSet more) { return *this = {main || more.main, background || more.background}; }
  friend bool operator==(ThreadSet, ThreadSet) = default;
};

enum class Locking : std::uint8_t {
  None,
  Acquires,  ///< A monitor, or the receiver of a call that `locks`.
  Releases,  ///< It may give up a lock that the thread had, if only for a while.
  Yields,    ///< It gives up the thread's locks, and has them again when it returns.
};

class Threads {
 public:
  /// The system has its entries and their nesting already.
  Threads(const System& system, TraitIndex& traits);

  /// What runs on another thread can overlap with anything, so that covers its running on the main thread too.
  ThreadSet of(EntryId entry) const { return entries_[entry]; }
  ThreadSet of(MethodId method) const { return methods_[method]; }

  /// While it runs, no other thread runs such a callback on the same receiver.
  bool is_serial(EntryId entry) const { return serial_entries_.contains(entry.index); }
  Locking locking_at(Point point) const;

 private:
  class Builder;
  void find_locking(const System& system, TraitIndex& traits);

  const Model& model_;
  Table<EntryId, ThreadSet> entries_;
  Table<MethodId, ThreadSet> methods_;
  Table<CallId, Locking> calls_;
  BitSet serial_entries_;
};

}  // namespace hindsight::model
