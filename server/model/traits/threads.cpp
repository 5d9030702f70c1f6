#include "model/traits/threads.h"

#include <set>

#include "logic/trait.h"
#include "model/analysis/hand_overs.h"
#include "model/system.h"
#include "model/traits/trait_index.h"
#include "support/overloaded.h"

namespace hindsight::model {
namespace {

constexpr ThreadSet kMainThread{.main = true};
constexpr ThreadSet kOtherThreads{.background = true};
constexpr ThreadSet kUndescribed{.main = true, .background = true};

/// Traces an object, such as a `Handler`, back to the calls that bound it to a thread. One serves one question.
class BindingTracer {
 public:
  BindingTracer(const Model& model, TraitIndex& traits, const Table<MethodId, ThreadSet>& methods)
      : model_(model), traits_(traits), methods_(methods) {}

  /// The thread that the `binds` trait names at this call.
  ThreadSet named_at(const Call& call, const TraitMatch& binding) {
    if (const auto* variable = std::get_if<logic::RuleVariableId>(&binding.trait->thread)) {
      const std::size_t slot = binding.slot_of(*variable).value_or(logic::kResultSlot);
      if (slot < call.form.first_passed()) return kUndescribed;
      return of_register(call.point.method, model_.invoke(call).arguments[slot - call.form.first_passed()]);
    }
    switch (std::get<logic::ThreadName>(binding.trait->thread)) {
      case logic::ThreadName::Main: return kMainThread;
      case logic::ThreadName::Any: return kOtherThreads;
      case logic::ThreadName::Caller: break;
    }
    return methods_[call.point.method];
  }

  /// Empty unless the constructor of these objects binds them.
  std::optional<ThreadSet> as_constructed(const BitSet& sites) {
    ThreadSet threads;
    BitSet bound;
    for (const HandOver* hand_over : hand_overs_among(model_, sites)) {
      const TraitMatch* binding = hand_over->slot == logic::kReceiverSlot ? traits_.binding_of(*hand_over) : nullptr;
      if (binding == nullptr || binding->pattern->method != logic::kConstructor) continue;
      threads |= named_at(model_.calls[model_.link<CallId>(hand_over->point)], *binding);
      bound.insert_all(*hand_over->objects);
    }
    return sites.is_subset_of(bound) ? std::optional(threads) : std::nullopt;
  }

 private:
  ThreadSet of_register(MethodId method, Register holder) {
    if (!visited_.emplace(method, holder).second) return {};
    const Procedure& procedure = model_.procedures[method];
    const Domain& values = procedure.registers[holder].domain;
    if (!values.has_objects()) return {};
    if (!values.foreign) return as_constructed(*values.sites).value_or(kUndescribed);
    ThreadSet threads;
    const std::vector<Register>& parameters = procedure.body().parameters;
    if (const auto parameter = std::ranges::find(parameters, holder); parameter != parameters.end()) {
      if (procedure.entry) return kUndescribed;
      for (const CallId id : procedure.callers) {
        const Call& call = model_.calls[id];
        threads |= of_register(call.point.method, model_.invoke(call).arguments[parameter - parameters.begin()]);
      }
    }
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      if (written_by(procedure.code[pc]) == holder) threads |= of_definition({method, pc});
    }
    return threads;
  }

  ThreadSet of_definition(Point point) {
    return match(
        model_.operation(point), [&](const program::Move& op) { return of_register(point.method, op.from); },
        [&](const program::Cast& op) { return of_register(point.method, op.from); },
        [&](const program::Constant&) { return ThreadSet(); },
        [&](const program::New&) {
          return as_constructed(*model_.sites[model_.link<SiteId>(point)].only).value_or(kUndescribed);
        },
        [&](const program::LoadField&) { return of_field(model_.fields[model_.link<FieldId>(point)]); },
        [&](const program::Invoke&) { return of_result(model_.calls[model_.link<CallId>(point)]); },
        [](const auto&) { return kUndescribed; });
  }

  ThreadSet of_field(const Field& field) {
    if (field.open || field.writes.empty()) return kUndescribed;
    ThreadSet threads;
    for (const Point write : field.writes)
      threads |= of_register(write.method, std::get<program::StoreField>(model_.operation(write)).from);
    return threads;
  }

  ThreadSet of_result(const Call& call) {
    ThreadSet threads;
    for (const Call::Target& target : call.targets) {
      for (const program::Instruction& instruction : model_.procedures[target.callee].body().code) {
        const auto* exit = std::get_if<program::Return>(&instruction.operation);
        if (exit != nullptr && exit->value) threads |= of_register(target.callee, exit->value);
      }
    }
    if (!call.is_callin) return threads;
    bool is_bound = false;
    for (const TraitMatch& binding : traits_.of(call)) {
      if (!binding.certain || binding.trait->kind != TraitKind::Binds ||
          binding.slot_of(binding.trait->subject) != logic::kResultSlot) {
        continue;
      }
      threads |= named_at(call, binding);
      is_bound = true;
    }
    return is_bound ? threads : kUndescribed;
  }

  const Model& model_;
  TraitIndex& traits_;
  const Table<MethodId, ThreadSet>& methods_;
  std::set<std::pair<MethodId, Register>> visited_;
};

}  // namespace

/// A least fixed point, since a `Handler` belongs to the thread of the code that makes it.
class Threads::Builder {
 public:
  Builder(Threads& threads, const System& system, TraitIndex& traits)
      : threads_(threads), system_(system), model_(system.model()), traits_(traits) {}

  void run() {
    for (bool grew = true; grew;) {
      grew = false;
      for (const EntryId id : system_.entry_ids()) {
        ThreadSet& known = threads_.entries_[id];
        if (known == kUndescribed) continue;
        const ThreadSet before = known;
        known |= threads_of(id);
        grew = grew || known != before;
        if (system_.entry(id).method) spread(system_.entry(id).method, known);
      }
    }
  }

 private:
  void spread(MethodId start, ThreadSet threads) {
    for (std::vector<MethodId> pending{start}; !pending.empty();) {
      const MethodId method = pending.back();
      pending.pop_back();
      const ThreadSet before = threads_.methods_[method];
      threads_.methods_[method] |= threads;
      if (threads_.methods_[method] == before) continue;
      for (const CallId call : model_.calls_in(method)) {
        for (const Call::Target& target : model_.calls[call].targets) {
          if (!system_.is_hoisted(target.callee)) pending.push_back(target.callee);
        }
      }
    }
  }

  ThreadSet threads_of(EntryId id) {
    const Entry& entry = system_.entry(id);
    if (entry.kind == Entry::Kind::Initialisation) return system_.is_enabled(entry) ? kMainThread : ThreadSet();
    ThreadSet threads;
    bool is_described = true;
    bool follows_caller = false;
    for (const Symbol type : traits_.classes_of(entry)) {
      const TraitMatches& matches = traits_.of(entry, type);
      is_described = is_described && has_trait(matches, TraitKind::RunsOn);
      for (const TraitMatch& match : matches) {
        if (match.trait->kind != TraitKind::RunsOn || !match.certain) continue;
        const auto name = std::get<logic::ThreadName>(match.trait->thread);
        threads |= name == logic::ThreadName::Any ? kOtherThreads : kMainThread;
        follows_caller = follows_caller || name == logic::ThreadName::Caller;
      }
    }
    if (!is_described) threads |= by_binding(entry);
    if (follows_caller) threads |= of_callers(id);
    return threads;
  }

  ThreadSet of_callers(EntryId entry) const {
    ThreadSet threads;
    for (const Nesting::Group* group : system_.nesting().groups_of(entry)) {
      for (const CallId call : group->calls) threads |= threads_.methods_[model_.calls[call].point.method];
    }
    return threads;
  }

  ThreadSet by_binding(const Entry& entry) {
    const BitSet* sites = entry.receivers.sites;
    if (sites == nullptr || !entry.method || entry.receivers.foreign) return kUndescribed;
    BindingTracer tracer(model_, traits_, threads_.methods_);
    if (const std::optional<ThreadSet> threads = tracer.as_constructed(*sites)) return *threads;
    if (!entry.declared_by) return kUndescribed;
    const TypeId type = system_.vocabulary().known_type(entry.declared_by);
    std::optional<ThreadSet> threads;
    for (const HandOver* hand_over : hand_overs_among(model_, *sites)) {
      if (hand_over->traced == nullptr || !hand_over->traced->intersects(*sites) ||
          !may_register(model_, *hand_over, type, system_.vocabulary())) {
        continue;
      }
      if (const TraitMatch* binding = traits_.binding_of(*hand_over)) {
        if (!threads) threads.emplace();
        *threads |= tracer.named_at(model_.calls[model_.link<CallId>(hand_over->point)], *binding);
      } else if (!traits_.is_only_kept(*hand_over)) {
        return kUndescribed;
      }
    }
    // A library can also find a listener by a cast.
    return threads.value_or(kUndescribed);
  }

  Threads& threads_;
  const System& system_;
  const Model& model_;
  TraitIndex& traits_;
};

Threads::Threads(const System& system, TraitIndex& traits) : model_(system.model()) {
  entries_.resize(system.entry_ids().size());
  methods_.resize(model_.procedures.size());
  calls_.resize(model_.calls.size());
  if (logic::describes_threads(system.rules())) {
    Builder(*this, system, traits).run();
    find_locking(system, traits);
  }
  for (ThreadSet& threads : entries_) threads.main = threads.main || !threads.background;
  for (ThreadSet& threads : methods_) threads.main = threads.main || !threads.background;
}

void Threads::find_locking(const System& system, TraitIndex& traits) {
  for (const EntryId id : system.entry_ids()) {
    const Entry& entry = system.entry(id);
    const auto locks = [&](Symbol type) { return has_trait(traits.of(entry, type), TraitKind::Locks); };
    const std::vector<Symbol> classes =
        entry.kind == Entry::Kind::Callback ? traits.classes_of(entry) : std::vector<Symbol>();
    // An implied callback stands for those of unrelated types, of which only one can be a locked object's.
    if (std::ranges::any_of(classes, locks) && (!entry.method || std::ranges::all_of(classes, locks)))
      serial_entries_.insert(id.index);
  }
  std::vector<CallId> releasing;
  for (const MethodId method : model_.procedures.ids()) {
    std::vector<CallId> unlocks;
    bool locks = false;
    for (const CallId id : model_.calls_in(method)) {
      if (!model_.calls[id].is_callin) continue;
      for (const TraitMatch& match : traits.of(model_.calls[id])) {
        if (match.trait->kind == TraitKind::Yields) releasing.push_back(id);
        if (match.trait->kind == TraitKind::Unlocks) unlocks.push_back(id);
        if (match.trait->kind != TraitKind::Locks || !match.certain) continue;
        calls_[id] = Locking::Acquires;
        locks = true;
      }
    }
    // A method that takes a lock is taken to give up only its own.
    for (const CallId id : unlocks) locks ? void(calls_[id] = Locking::Releases) : releasing.push_back(id);
  }
  std::vector<bool> seen(model_.procedures.size());
  while (!releasing.empty()) {
    const CallId id = releasing.back();
    releasing.pop_back();
    const Call& call = model_.calls[id];
    const bool only_yields =
        call.targets.empty() && has_trait(traits.of(call), TraitKind::Yields) && system.nesting().groups_of(id).empty();
    calls_[id] = only_yields ? Locking::Yields : Locking::Releases;
    const MethodId method = call.point.method;
    if (seen[method.index]) continue;
    seen[method.index] = true;
    std::ranges::copy(model_.procedures[method].callers, std::back_inserter(releasing));
    if (!model_.procedures[method].entry) continue;
    for (const Nesting::Group* group : system.nesting().groups_of(model_.procedures[method].entry))
      std::ranges::copy(group->calls, std::back_inserter(releasing));
  }
}

Locking Threads::locking_at(Point point) const {
  return match(
      model_.operation(point), [&](const program::Invoke&) { return calls_[model_.link<CallId>(point)]; },
      [](const program::NullCheck& op) {
        return op.reason == program::NullCheck::Reason::Monitor ? Locking::Acquires : Locking::None;
      },
      [](const program::MonitorExit&) { return Locking::Releases; }, [](const auto&) { return Locking::None; });
}

}  // namespace hindsight::model
