#pragma once

// Which callbacks a callin may run before it returns: those that rules name, and by default those of the objects that
// the library has at hand. docs/language.md has the definition.

#include <array>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "model/model.h"

namespace hindsight::model {

class System;
class TraitIndex;

using NestId = Id<struct NestTag>;

/// One way in which some calls run one entry.
struct Nest {
  /// Two slots that hold the same value.
  struct Tie {
    std::size_t of_call;
    std::size_t of_callback;
    friend auto operator<=>(const Tie&, const Tie&) = default;
  };

  EntryId entry;
  Domain receivers;
  std::vector<Tie> ties;
  /// A `must run` rule names it. Then it has a tie on the callback's receiver.
  bool required = false;
  /// It stands for any chain of nested callbacks that ends in the entry.
  bool is_indirect = false;

  /// Where the call has the callback's receiver, if it does.
  std::optional<std::size_t> slot_of_receiver() const {
    const auto tie = std::ranges::find(ties, logic::kReceiverSlot, &Tie::of_callback);
    return tie != ties.end() ? std::optional(tie->of_call) : std::nullopt;
  }
};

/// Safe to share between threads.
class Nesting {
 public:
  /// Nests that always come together, since thousands of calls have the same few.
  struct Group {
    std::uint32_t number = 0;
    /// In order of their entries.
    std::vector<NestId> nests;
    std::vector<CallId> calls;
  };

  /// The system has its entries already.
  Nesting(const System& system, TraitIndex& traits, Vocabulary& vocabulary, logic::SiteSets& sets);

  const Nest& operator[](NestId id) const { return nests_[id]; }
  static NestId indirect(EntryId entry) { return NestId(entry.index); }
  std::span<const Group* const> groups_of(CallId call) const { return of_calls_[call]; }
  std::span<const Group* const> groups_of(EntryId entry) const { return of_entries_[entry]; }

  /// In order of their numbers.
  std::vector<const Group*> groups() const;

  /// The nests of a call that pass the test.
  template <class Test>
  std::vector<NestId> nests_of(CallId call, const Test& test) const {
    std::vector<NestId> found;
    for (const Group* group : of_calls_[call])
      std::ranges::copy_if(group->nests, std::back_inserter(found), [&](NestId id) { return test(nests_[id]); });
    return found;
  }

  /// No rule says what the callin runs.
  bool is_undeclared(CallId call) const { return undeclared_[call.index]; }

  /// For each method, whether it can run while the entry does, on the same thread: by the app's calls alone, or also
  /// by nested callbacks.
  const std::vector<bool>& methods_under(EntryId entry, bool with_callbacks) const;
  /// The same for any of these methods, and not kept.
  std::vector<bool> methods_under(std::vector<MethodId> pending, bool with_callbacks) const;

 private:
  class Builder;
  struct Extent {
    std::once_flag traced;
    std::vector<bool> methods;
  };

  const System& system_;
  Table<NestId, Nest> nests_;
  std::deque<Group> groups_;
  Table<CallId, std::vector<const Group*>> of_calls_;
  Table<EntryId, std::vector<const Group*>> of_entries_;
  std::vector<bool> undeclared_;
  mutable std::vector<std::array<Extent, 2>> extents_;
};

}  // namespace hindsight::model
