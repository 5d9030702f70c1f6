#include "model/effects.h"

#include <algorithm>
#include <climits>
#include <queue>
#include <set>

#include "model/analysis/construction.h"
#include "model/system.h"
#include "support/sorting.h"

namespace hindsight::model {
namespace {

/// Most callins do not run most of what they may.
constexpr int kLengthOfNesting = 5;
/// Once more methods than this lead to an effect, the rest of its remote code is taken to be all the code inside which
/// any entry can start. That is computed once, and not for each of thousands of effects.
constexpr std::size_t kMostMethodsTraced = 4000;
constexpr std::size_t kMethodsWorthRemembering = 32;
constexpr std::size_t kMostRememberedBytes = std::size_t{128} << 20U;

/// The objects on which some call leads to the effect.
struct Receivers {
  BitSet sites;
  BitSet foreign_types;
  int distance = Reach::kNever;

  static Receivers of(const Domain& objects, int distance) {
    Receivers receivers{.sites = objects.sites != nullptr ? *objects.sites : BitSet(), .distance = distance};
    if (objects.foreign) receivers.foreign_types.insert(objects.foreign.index);
    return receivers;
  }
  bool add(const Receivers& more, int length) {
    distance = std::min(distance, more.distance + length);
    const bool has_more_sites = sites.insert_all(more.sites);
    return foreign_types.insert_all(more.foreign_types) || has_more_sites;
  }
  bool overlaps(const Domain& values, const logic::Types& types) const {
    const auto may_be = [&](std::uint32_t type) { return types.may_overlap(TypeId(type), values.foreign); };
    return (values.sites != nullptr && values.sites->intersects(sites)) ||
           (values.foreign && std::ranges::any_of(foreign_types, may_be));
  }
};

/// Closes an effect over callers. Where a method leads to it only by a call on one of its parameters, as a logger does
/// that prints any object, the closure goes on only to the callers that can pass such a receiver.
class Closure {
 public:
  Closure(const System& system, const Effect& effect, std::size_t most_methods)
      : system_(system),
        most_methods_(most_methods),
        model_(system.model()),
        effect_(effect),
        reach_{.instructions = effect.instructions,
               .distances = std::vector<std::uint8_t>(model_.procedures.size(), Reach::kNever),
               .calls = std::vector<bool>(model_.calls.size()),
               .callins = std::vector<bool>(model_.calls.size()),
               .direct_methods = std::vector<bool>(model_.procedures.size())},
        is_unconditional_(model_.procedures.size()),
        queued_at_(model_.procedures.size(), INT_MAX) {}

  /// Stops early if it is saturated.
  void run() {
    for (const Point point : effect_.instructions) {
      const bool is_on_new_object = effect_.is_on_old_object && is_on_constructed(model_, point);
      is_on_new_object ? constructors_.push_back(point.method) : enqueue(point.method, 0);
    }
    close();
    note_direct_code();
    for (const EntryId entry : effect_.callbacks) {
      if (system_.entry(entry).kind == Entry::Kind::Initialisation)
        initialisers_.emplace_back(system_.entry(entry).method, 0);
    }
    is_direct_ = false;
    for (const auto& [method, distance] : initialisers_) {
      if (!is_saturated()) add_calls_of(method, distance);
    }
    close();
    reach_.entries = started_;
    lacks_entries_ = is_saturated();
    if (!started_.empty())
      reach_.distance_of_nearest_entry =
          std::ranges::min(started_ | std::views::transform([&](EntryId id) { return distance_of(id); }));

    for (const EntryId entry : effect_.callbacks) add_groups_of(entry, 0);
    BitSet listed_groups;
    for (std::size_t next = 0; !is_saturated() && (!grown_groups_.empty() || next < started_.size()); close()) {
      for (; next < started_.size(); ++next) {
        add_groups_of(started_[next], distance_of(started_[next]));
        std::ranges::copy_if(system_.nesting().groups_of(started_[next]), std::back_inserter(reach_.groups),
                             [&](const Nesting::Group* group) { return listed_groups.insert(group->number); });
      }
      for (const auto& [number, group] : std::exchange(grown_groups_, {})) add_callins_of(*group);
    }
    std::ranges::sort(reach_.groups, {}, &Nesting::Group::number);
  }

  bool is_saturated() const { return !is_direct_ && reach_.method_count > most_methods_; }

  /// Adds all the code inside which any entry can start.
  void saturate(const Reach& remote) {
    for (const MethodId method : model_.procedures.ids()) {
      if (remote.has({method}) && !reach_.has({method}))
        note(method, kLengthOfNesting + remote.distances[method.index]);
    }
    for (std::size_t call = 0; call < reach_.calls.size(); ++call) {
      if (remote.calls[call]) reach_.calls[call] = true;
    }
    reach_.callins = remote.callins;
    reach_.groups = remote.groups;
    if (lacks_entries_) reach_.entries.insert(reach_.entries.end(), remote.entries.begin(), remote.entries.end());
  }

  Reach finish() && {
    add_catchers();
    add_constructor_chains(std::move(constructors_));
    return std::move(reach_);
  }

 private:
  using Parameter = std::pair<MethodId, std::size_t>;

  int distance_of(EntryId entry) const { return reach_.distances[model_.entries[entry].method.index]; }

  void enqueue(MethodId method, int distance) {
    if (is_unconditional_[method.index] || queued_at_[method.index] <= distance) return;
    queued_at_[method.index] = distance;
    queue_.emplace(distance, method);
  }

  void note_direct_code() {
    reach_.direct_calls = reach_.calls;
    reach_.direct_entries = started_;
    for (const auto& [method, distance] : initialisers_) {
      reach_.direct_entries.push_back(model_.procedures[method].entry);
      for (const CallId call : model_.procedures[method].callers) reach_.direct_calls[call.index] = true;
    }
  }

  void close() {
    while (!is_saturated() && (!queue_.empty() || !grown_parameters_.empty())) {
      while (!is_saturated() && !queue_.empty()) {
        const auto [distance, method] = queue_.top();
        queue_.pop();
        if (!is_unconditional_[method.index]) add_callers_of(method, distance);
      }
      for (const Parameter& parameter : std::exchange(grown_parameters_, {})) add_callers_that_pass(parameter);
    }
  }

  void note(MethodId method, int distance) {
    std::uint8_t& known = reach_.distances[method.index];
    if (known == Reach::kNever) {
      ++reach_.method_count;
      reach_.direct_methods[method.index] = is_direct_;
      const EntryId entry = model_.procedures[method].entry;
      if (entry && system_.is_enabled(model_.entries[entry])) started_.push_back(entry);
    }
    known = static_cast<std::uint8_t>(std::min({distance, Reach::kNever - 1, int{known}}));
  }

  void add_callers_of(MethodId method, int distance) {
    is_unconditional_[method.index] = true;
    note(method, distance);
    if (system_.is_hoisted(method)) return;
    if (is_direct_ && model_.procedures[method].role == Procedure::Role::Initialisation) {
      initialisers_.emplace_back(method, distance);
    } else {
      add_calls_of(method, distance);
    }
  }

  void add_calls_of(MethodId method, int distance) {
    for (const CallId id : model_.procedures[method].callers) {
      const Call& call = model_.calls[id];
      reach_.calls[id.index] = true;
      if (is_unconditional_[call.point.method.index]) continue;
      const int length = length_of(model_, call, method);
      if (call.is_polymorphic() &&
          parameter_behind(model_.procedures[call.point.method], model_.invoke(call).arguments.front())) {
        const Domain& receivers = call.target(method).receivers;
        add_method_of(call, model_.invoke(call).arguments.front(), Receivers::of(receivers, distance), length);
      } else {
        enqueue(call.point.method, distance + length);
      }
    }
  }

  void add_callers_that_pass(const Parameter& parameter) {
    const auto [method, index] = parameter;
    if (is_unconditional_[method.index]) return;
    const Receivers receivers = parameters_.at(parameter);
    for (const CallId id : model_.procedures[method].callers) {
      const Call& call = model_.calls[id];
      const Register argument = model_.invoke(call).arguments[index];
      if (!may_hold(call, argument, receivers)) continue;
      reach_.calls[id.index] = true;
      add_method_of(call, argument, receivers, length_of(model_, call, method));
    }
  }

  bool may_hold(const Call& call, Register operand, const Receivers& receivers) const {
    return receivers.overlaps(model_.procedures[call.point.method].registers[operand].domain, system_.vocabulary());
  }

  /// The call leads to the effect if its operand is one of the receivers.
  void add_method_of(const Call& call, Register operand, const Receivers& receivers, int length) {
    const MethodId method = call.point.method;
    if (is_unconditional_[method.index]) return;
    const std::optional<std::size_t> index = parameter_behind(model_.procedures[method], operand);
    if (!index) return enqueue(method, receivers.distance + length);
    note(method, receivers.distance + length);
    if (parameters_[{method, *index}].add(receivers, length)) grown_parameters_.emplace(method, *index);
  }

  void add_groups_of(EntryId entry, int distance) {
    const Nesting& nesting = system_.nesting();
    for (const Nesting::Group* group : nesting.groups_of(entry)) {
      const auto [receivers, is_new] = groups_.try_emplace(group->number);
      bool has_grown = is_new;
      receivers->second.distance = std::min(receivers->second.distance, distance);
      if (nesting[group->nests.front()].slot_of_receiver()) {
        const auto nest =
            std::ranges::lower_bound(group->nests, entry, {}, [&](NestId id) { return nesting[id].entry; });
        has_grown = receivers->second.add(Receivers::of(nesting[*nest].receivers, distance), 0) || is_new;
      }
      if (has_grown) grown_groups_.emplace(group->number, group);
    }
  }

  void add_callins_of(const Nesting::Group& group) {
    const Receivers& receivers = groups_.at(group.number);
    const std::optional<std::size_t> slot = system_.nesting()[group.nests.front()].slot_of_receiver();
    for (const CallId id : group.calls) {
      const Call& call = model_.calls[id];
      reach_.callins[id.index] = true;
      if (is_unconditional_[call.point.method.index]) continue;
      if (slot) {
        add_method_of(call, model_.invoke(call).arguments[*slot - call.form.first_passed()], receivers,
                      kLengthOfNesting);
      } else {
        enqueue(call.point.method, receivers.distance + kLengthOfNesting);
      }
    }
  }

  /// A nested callback that ends by an exception does what it cannot do by itself, if the app or a library catches
  /// that.
  void add_catchers() {
    const std::size_t known = reach_.entries.size();
    std::ranges::copy_if(started_, std::back_inserter(reach_.entries),
                         [&](EntryId id) { return model_.entries[id].may_be_caught; });
    std::vector<MethodId> pending;
    for (const CallId id : model_.recovering_calls) {
      if (reach_.callins[id.index] || reach_.calls[id.index] != reach_.direct_calls[id.index])
        pending.push_back(model_.calls[id].point.method);
    }
    for (std::vector<bool> seen(model_.procedures.size()); !pending.empty();) {
      const MethodId method = pending.back();
      pending.pop_back();
      if (seen[method.index]) continue;
      seen[method.index] = true;
      const Procedure& procedure = model_.procedures[method];
      if (procedure.entry && system_.is_enabled(model_.entries[procedure.entry]))
        reach_.entries.push_back(procedure.entry);
      for (const CallId id : procedure.callers) {
        if (!reach_.calls[id.index]) continue;
        if (const MethodId caller = model_.calls[id].point.method; !seen[caller.index]) pending.push_back(caller);
      }
    }
    reach_.may_recover = reach_.entries.size() > known;
    sort_and_deduplicate(reach_.entries);
  }

  /// Adds the constructors, and those that call them on the same object.
  void add_constructor_chains(std::vector<MethodId> constructors) {
    for (BitSet seen; !constructors.empty();) {
      const MethodId method = constructors.back();
      constructors.pop_back();
      if (!seen.insert(method.index)) continue;
      reach_.distances[method.index] = 0;
      reach_.direct_methods[method.index] = true;
      for (const CallId caller : model_.procedures[method].callers) {
        reach_.calls[caller.index] = reach_.direct_calls[caller.index] = true;
        const Point point = model_.calls[caller].point;
        if (is_on_constructed(model_, point)) constructors.push_back(point.method);
      }
    }
  }

  const System& system_;
  const std::size_t most_methods_;
  const Model& model_;
  const Effect& effect_;
  Reach reach_;
  /// The method leads to the effect whatever its arguments.
  std::vector<bool> is_unconditional_;
  std::priority_queue<std::pair<int, MethodId>, std::vector<std::pair<int, MethodId>>, std::greater<>> queue_;
  std::vector<int> queued_at_;
  std::vector<EntryId> started_;
  std::vector<MethodId> constructors_;
  /// It was saturated before it had found all entries that lead to the effect by an initialiser.
  bool lacks_entries_ = false;
  /// The closure is still finding the direct code, and stops at initialisers. It lists them with their distances.
  bool is_direct_ = true;
  std::vector<std::pair<MethodId, int>> initialisers_;
  std::map<Parameter, Receivers> parameters_;
  std::set<Parameter> grown_parameters_;
  std::map<std::uint32_t, Receivers> groups_;
  std::map<std::uint32_t, const Nesting::Group*> grown_groups_;
};

}  // namespace

int length_of(const Model& model, const Call& call, MethodId callee) {
  constexpr std::size_t kManyTargets = 5;
  if (model.procedures[callee].role == Procedure::Role::Initialisation) return 5;
  return call.targets.size() >= kManyTargets ? 3 : 1;
}

std::optional<std::size_t> parameter_behind(const Procedure& procedure, Register holder) {
  if (const auto* cast = procedure.definition<program::Cast>(holder)) holder = cast->from;
  const std::vector<Register>& parameters = procedure.body().parameters;
  const auto found = std::ranges::find(parameters, holder);
  if (found == parameters.end() || !procedure.definitions.is_unique(holder)) return std::nullopt;
  return found - parameters.begin();
}

const std::shared_ptr<const Reach>& EffectIndex::all_remote_code() const {
  std::call_once(has_remote_code_, [this] {
    Effect effect;
    for (const EntryId entry : system_.entry_ids()) {
      if (system_.may_start_inside_code(entry)) effect.callbacks.push_back(entry);
    }
    Closure closure(system_, effect, SIZE_MAX);
    closure.run();
    Reach reach = std::move(closure).finish();
    // Not only those whose own code leads to another entry.
    reach.groups = system_.nesting().groups();
    remote_code_ = std::make_shared<const Reach>(std::move(reach));
  });
  return remote_code_;
}

std::shared_ptr<const Reach> EffectIndex::reach_of(Effect effect) const {
  std::unique_lock lock(mutex_);
  if (const auto known = known_.find(effect); known != known_.end()) return known->second;
  lock.unlock();
  Closure closure(system_, effect, kMostMethodsTraced);
  closure.run();
  const bool is_all_remote = closure.is_saturated() && effect.instructions.empty();
  if (closure.is_saturated() && !is_all_remote) closure.saturate(*all_remote_code());
  auto reach = is_all_remote ? all_remote_code() : std::make_shared<const Reach>(std::move(closure).finish());
  if (reach->method_count < kMethodsWorthRemembering) return reach;
  lock.lock();
  if (!is_all_remote) remembered_bytes_ += reach->distances.size() + reach->calls.size() / 2;
  if (remembered_bytes_ > kMostRememberedBytes) {
    // Assertions come file by file, so those that are still to come ask for others.
    std::erase_if(known_, [](const auto& known) { return !known.first.instructions.empty(); });
    remembered_bytes_ = 0;
  }
  known_.emplace(std::move(effect), reach);
  return reach;
}

}  // namespace hindsight::model
