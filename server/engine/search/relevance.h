#pragma once

#include <span>
#include <vector>

#include <boost/container/small_vector.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered_map.hpp>

#include "engine/search/footprint.h"
#include "engine/search/question.h"

namespace hindsight::engine {

using model::Callee;
using model::Reach;

/// The steps that can make one of a cube's facts true, and that a thread can take while another is interrupted.
struct Helps {
  std::vector<Point> instructions;
  /// By their own messages.
  std::vector<EntryId> entries;
};

/// The effects that matter to one cube.
struct Concerns {
  /// An atom that waits for a message from all over the app. See `stub_messages`.
  struct Stubbed {
    std::size_t atom = 0;
    /// Null if no code can lead to it.
    const Reach* reach = nullptr;
  };

  /// They can make one of its facts true. A callback with none of these yields only cubes that this one covers.
  std::vector<const Reach*> helpful;
  /// Helpful too, but no reason to enter a callback: the callins of the `stubbed` atoms.
  std::vector<const Reach*> commonplace;
  /// Nor are these: the callins that can run a callback for which an atom waits.
  std::vector<const Reach*> nesting;
  /// They can only rule paths out.
  std::vector<const Reach*> hindering;
  std::vector<Stubbed> stubbed;
  /// The entries that can help the cube, by their code or by their own messages, in order.
  std::vector<EntryId> entries;
  /// Those that can help as well, but only inside the code of some of `entries`.
  std::vector<EntryId> initialisers;
  /// It waits for a callin that no code makes.
  bool hopeless = false;

  bool stubs(std::size_t atom) const { return std::ranges::count(stubbed, atom, &Stubbed::atom) > 0; }
  bool is_helped_by(EntryId entry) const { return std::ranges::binary_search(entries, entry); }
  /// Some callback inside the callin can help.
  bool is_helped_inside(CallId callin) const;
  bool touch(Callee callee) const;
  /// The callee is only one of very many that lead to these effects from afar.
  bool touch_only_remotely(Callee callee, const Precision& precision) const;
  bool is_helped_directly_by(Callee callee) const;
  /// How far the callee is from a helpful effect; `Reach::kNever` if it has none.
  int distance_to_help(Callee callee) const;
  /// For the method of an entry: how much farther it is from some helpful effect than the nearest entry is.
  int extra_distance(MethodId method) const;
};

/// For each fact of a cube, the effects that can make it true or false.
struct FactEffects {
  using Reaches = boost::container::small_vector<const Reach*, 2>;

  std::vector<Reaches> on_cells;
  std::vector<Reaches> on_atoms;
  /// For each variable, or null.
  std::vector<const Reach*> allocators;
  std::vector<const Reach*> givers;
};

/// Indexes the app's code by effect, one effect at a time as cubes ask for it.
class Relevance {
 public:
  explicit Relevance(const model::System& system)
      : system_(system), model_(system.model()), nesters_(system.entry_ids().size()) {}

  Footprint footprint;

  Concerns concerns_of(const Cube& cube, const Precision& precision);
  FactEffects effects_on(const Cube& cube);
  Helps helps_of(const Cube& cube);
  /// The code that makes the callins of these rules.
  std::shared_ptr<const Reach> callers_of(const std::set<RuleId>& rules) const;
  /// The entries whose messages can match the pattern.
  const std::vector<EntryId>& senders(const logic::Pattern& callback, const Cube& cube);
  /// The code inside which the entry can start. Null if there is none.
  const Reach* nesters_of(EntryId entry);

 private:
  using Key = boost::container::small_vector<std::int64_t, 12>;

  template <class Describe>
  const Reach* reach(Key key, const Describe& describe);
  const Reach* nesters(const std::vector<EntryId>& entries);
  void add_entries_of(const Reach& reach, const Precision& precision, Concerns& concerns);
  void add_entry(EntryId entry, const Precision& precision, Concerns& concerns);
  void add_concerns_of_atoms(const Cube& cube, const Precision& precision, Concerns& concerns);
  bool add_late_constructors(const Cube& cube, Concerns& concerns);
  enum class Writes : std::uint8_t { All, Helpful };
  const Reach* writers(const logic::Cell& cell, const Cube& cube, Writes writes, bool on_old_object = false);
  bool may_write(Point write, const Domain& wanted, bool blamed) const;
  std::vector<bool> needless_allocations(const Cube& cube) const;
  const Reach* allocators(const Domain& objects);
  const Reach* givers(const Domain& objects);
  const Reach* callers(const logic::Pattern& pattern, const Cube& cube);

  const model::System& system_;
  const model::Model& model_;
  boost::unordered_map<Key, std::shared_ptr<const Reach>> known_;
  std::vector<std::optional<const Reach*>> nesters_;
  boost::unordered_map<Key, std::vector<EntryId>> senders_;
  /// The entries of each effect whose remote code is skipped.
  boost::unordered_flat_map<const Reach*, Concerns> of_widespread_;
};

/// The callee leads to the effect, and not as one of very many that do so from afar.
bool is_near(const Reach& reach, Callee callee, const Precision& precision);

inline bool is_lock(const logic::Cell& cell) { return cell.field == model::kLockedElsewhere; }
/// The cell says something of another thread, and nothing of the heap.
inline bool is_of_other_thread(const logic::Cell& cell) {
  return is_lock(cell) || cell.field == model::kEnteredElsewhere || cell.field == model::kMadeElsewhere;
}

/// The content of a `model::kWrittenBy` cell, and back.
inline Term as_term(Point write) { return Term::integer(std::int64_t{write.method.index} << 32U | write.pc); }
inline Point as_point(Term write) { return {MethodId(write.value >> 32U), static_cast<Pc>(write.value)}; }

/// Whether the call makes a copy of an object, whose fields the search cannot trace.
bool is_clone(const model::Model& model, const model::Call& call);

}  // namespace hindsight::engine
