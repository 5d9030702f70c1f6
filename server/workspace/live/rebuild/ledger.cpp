#include "workspace/live/rebuild/ledger.h"

#include <algorithm>
#include <set>

#include "model/analysis/construction.h"
#include "model/analysis/hand_overs.h"
#include "model/analysis/value_flow.h"
#include "support/sorting.h"
#include "workspace/live/rules.h"

namespace hindsight::workspace::live {
namespace {

template <class SomeId>
std::vector<Digest> names_in(const NameTable<SomeId>& table, const BitSet& ids) {
  std::vector<Digest> names;
  for (const std::uint32_t id : ids) names.push_back(table[SomeId(id)]);
  return names;
}

template <class RuleNames>
std::vector<Digest> meanings_of(const RuleNames& names, const Rules& rules) {
  std::vector<Digest> meanings;
  for (const std::string& name : names) meanings.push_back(rules.meanings[find_rule(rules, name)]);
  return meanings;
}

const logic::Domain& values_in(const model::Model& model, model::Point point, program::Register holder) {
  return model.procedures[point.method].registers[holder].domain;
}

}  // namespace

Ledger::Ledger(const model::System& system, const Rules& rules, const Imprint& imprint)
    : system_(system),
      model_(system.model()),
      rules_(rules),
      imprint_(imprint),
      digest_(model_, system.vocabulary(), imprint.names),
      starts_(model_.procedures.size()) {}

MapReads Ledger::list(const engine::Footprint& footprint, const std::vector<std::string>& rules) {
  const std::scoped_lock lock(mutex_);
  const auto sites_of = [&](const std::vector<engine::Footprint::Objects>& sets) {
    BitSet sites;
    for (const auto& objects : sets) sites.insert_all(digest_.distinguished_sites({&objects.sites, objects.foreign}));
    return names_in(imprint_.names.sites, sites);
  };
  MapReads map{.stepped = list(footprint.stepped).methods,
               .written = names_in(imprint_.names.fields, footprint.written),
               .allocated = sites_of(footprint.allocated),
               .handed_over = sites_of(footprint.handed_over),
               .rules = meanings_of(rules, rules_)};
  for (const logic::Shape* shape : footprint.sent) map.sent.push_back(digest_(shape));
  return map;
}

CodeReads Ledger::list(const BitSet& methods) const { return {names_in(imprint_.names.methods, methods)}; }

HistoryReads Ledger::list(const logic::History& history, bool is_shown) const {
  HistoryReads reads;
  std::set<std::string> exemptions;
  for (const logic::Object& object : history.objects) {
    if (is_shown && !object.types.get().empty()) reads.spelled.push_back(object.types.get().front());
    for (const std::string& type : object.types.get()) {
      if (model_.foreign_types.contains(system_.vocabulary().binary_name(type))) reads.foreign.push_back(type);
    }
    exemptions.insert(object.exempt_from.begin(), object.exempt_from.end());
  }
  for (const logic::Message& message : history.messages) {
    if (message.kind != logic::MessageKind::Callback) continue;
    const auto* receiver = message.receiver ? std::get_if<logic::ObjectId>(&*message.receiver) : nullptr;
    for (const std::string& type :
         (receiver != nullptr ? history.objects[*receiver].types : message.static_owner).get()) {
      reads.entries.push_back(imprint_.entry_key(system_.vocabulary().binary_name(type), message.method));
      if (message.depth > 0) reads.nested.push_back(reads.entries.back());
    }
  }
  sort_and_deduplicate(reads.foreign);
  sort_and_deduplicate(reads.spelled);
  sort_and_deduplicate(reads.entries);
  sort_and_deduplicate(reads.nested);
  reads.exemptions = meanings_of(exemptions, rules_);
  return reads;
}

Digest Ledger::digest(const std::vector<Reads>& evidence) {
  const std::scoped_lock lock(mutex_);
  Digest digest = imprint_.surroundings;
  for (const Reads& reads : evidence) digest = mix(digest, std::visit([&](const auto& one) { return of(one); }, reads));
  return digest;
}

// Digests are sums, since the order of a build's tables is of no account. What is gone adds nothing, which changes
// them.

Digest Ledger::of(const MapReads& map) {
  Digest sum = 0;
  std::vector<model::MethodId> doers;
  const auto ask = [&](const std::vector<Digest>& names, Answers& known, const auto& find, const auto answer) {
    for (const Digest name : names) {
      const auto [entry, is_new] = known.try_emplace(name);
      if (const auto subject = is_new ? find(name) : decltype(find(name))()) entry->second = (this->*answer)(subject);
      sum += entry->second.digest;
      doers.insert(doers.end(), entry->second.doers.begin(), entry->second.doers.end());
    }
  };
  const auto in = [](const auto& table) { return [&table](Digest name) { return table.find(name); }; };
  const Names& names = imprint_.names;
  ask(map.stepped, steps_, in(names.methods), &Ledger::answer_step);
  ask(map.written, writes_, in(names.fields), &Ledger::answer_writes);
  ask(map.allocated, allocations_, in(names.sites), &Ledger::answer_allocation);
  ask(map.handed_over, hand_overs_, in(names.sites), &Ledger::answer_hand_overs);
  ask(map.sent, senders_, [&](Digest name) { return shape_named(name); }, &Ledger::answer_senders);
  ask(map.rules, used_rules_, [&](Digest meaning) { return rule_meaning(meaning); }, &Ledger::answer_rule);
  return sum + ways_to(doers);
}

Digest Ledger::of(const CodeReads& code) {
  Digest sum = 0;
  for (const Digest name : code.methods) {
    const auto [known, is_new] = code_.try_emplace(name);
    if (const model::MethodId method = is_new ? imprint_.names.methods.find(name) : model::MethodId()) {
      known->second = imprint_.methods[method].code;
      for (const model::CallId call : model_.calls_in(method))
        known->second = mix(known->second, required_nests_in(call));
    }
    sum += known->second;
  }
  return sum;
}

Digest Ledger::of(const HistoryReads& history) {
  Digest sum = 0;
  for (const Digest key : history.entries) {
    for (auto [entry, end] = imprint_.entries.equal_range(key); entry != end; ++entry) {
      const model::EntryId id = model_.procedures[entry->second].entry;
      sum += digest_(entry->second, system_.threads().of(id), model_.entries[id].receivers.foreign);
      if (std::ranges::binary_search(history.nested, key)) sum += callins_around(id);
    }
  }
  for (const std::string& type : history.foreign)
    sum += model_.foreign_types.contains(system_.vocabulary().binary_name(type)) ? mix(0, type) : 0;
  for (const Digest meaning : history.exemptions) {
    if (const logic::RuleId rule = rule_meaning(meaning)) sum += digest_(meaning, system_.implication(rule).exempt);
  }
  for (const std::string& type : history.spelled)
    sum = mix(sum, imprint_.names.of(system_.vocabulary().binary_name(type)));
  return sum;
}

/// The method with all that the model and the rules say of it.
Ledger::Answer Ledger::answer_step(model::MethodId method) {
  const model::Procedure& procedure = model_.procedures[method];
  Digest digest = imprint_.methods[method].facts;
  const auto add = [&](const auto&... parts) { digest = digest_(digest, parts...); };
  const auto add_counted = [&](const std::vector<const model::CountedNull*>& nulls) {
    for (const model::CountedNull* counted : nulls) add(counted->implication.target, counted->implication.disjuncts);
  };
  for (std::size_t slot = 0; procedure.entry && slot < model_.entries[procedure.entry].form.slots.size(); ++slot)
    add_counted(system_.counted_nulls(model_.entries[procedure.entry], slot));
  for (const program::Register holder : procedure.registers.ids())
    add(system_.may_hold_null(method, holder), model_.value_flow->may_hold_copy(method, holder));
  for (program::Pc pc = 0; pc < procedure.code.size(); ++pc) {
    const model::Point point{method, pc};
    add(system_.threads().locking_at(point), model_.initialising.contains(point));
    if (std::holds_alternative<program::LoadField>(procedure.code[pc]))
      add(system_.always_has_object(model_.link<model::FieldId>(point)));
  }
  for (const model::CallId id : model_.calls_in(method)) {
    for (const logic::RuleId rule : system_.null_result_rules(model_.calls[id])) add(rules_.meanings[rule]);
    add_counted(system_.counted_nulls(model_.calls[id]));
    add(system_.nesting().is_undeclared(id), system_.is_impossible(id), required_nests_in(id));
  }
  // Whether a caller can catch the failure depends on all the ways in which the method is started.
  return {digest, {method}};
}

/// The place of the instruction in its method does not count, since the search did not look at that.
template <class... Parts>
void Ledger::add_effect(model::Point point, Answer& answer, const Parts&... parts) {
  answer.digest += digest_(point.method, parts...);
  answer.doers.push_back(point.method);
}

void Ledger::add_callin(const model::Call& call, Answer& answer) {
  std::vector<Digest> arguments;
  for (const program::Register one : model_.invoke(call).arguments)
    arguments.push_back(digest_(values_in(model_, call.point, one), system_.may_hold_null(call.point.method, one)));
  add_effect(call.point, answer, call.form, call.callin_receivers, arguments);
}

Ledger::Answer Ledger::answer_writes(model::FieldId field) {
  Answer answer{digest_(field, digest_.facts(field))};
  for (const model::Point write : model_.fields[field].writes) {
    const program::Register object = model::dereferenced_by(model_.operation(write));
    const auto* store = std::get_if<program::StoreField>(&model_.operation(write));
    add_effect(write, answer, field, object ? values_in(model_, write, object) : logic::Domain(),
               model_.initialising.contains(write), model::is_on_constructed(model_, write),
               store != nullptr ? digest_(values_in(model_, write, store->from), system_.may_store_null(write)) : 0);
  }
  // A clone starts with the fields of its original.
  for (const model::CallId call : model_.callins_named(model_.clone)) add_callin(model_.calls[call], answer);
  return answer;
}

Ledger::Answer Ledger::answer_allocation(model::SiteId site) {
  return {digest_(site), {model_.sites[site].point.method}};
}

Ledger::Answer Ledger::answer_hand_overs(model::SiteId site) {
  Answer answer;
  for (const model::HandOver* hand_over : model::hand_overs_among(model_, *model_.sites[site].only)) {
    if (hand_over->own != nullptr && hand_over->own->contains(site.index)) add_effect(hand_over->point, answer, site);
  }
  return answer;
}

Ledger::Answer Ledger::answer_senders(const logic::Shape* shape) {
  Answer answer{digest_(shape)};
  const auto fits = [&](const auto& sender) {
    return logic::may_have_shape(shape->kind, sender.form, *shape, system_.vocabulary());
  };
  if (shape->kind == logic::MessageKind::Callin) {
    for (const model::CallId id : model_.callins_named(shape->name)) {
      if (fits(model_.calls[id])) add_callin(model_.calls[id], answer);
    }
    return answer;
  }
  for (const model::EntryId id : system_.callbacks_named(shape->name)) {
    if (!fits(system_.entry(id))) continue;
    answer.digest += digest_(system_.entry(id), callins_around(id));
    for (const model::Nesting::Group* group : system_.nesting().groups_of(id)) {
      for (const model::CallId call : group->calls) answer.doers.push_back(model_.calls[call].point.method);
    }
  }
  sort_and_deduplicate(answer.doers);
  return answer;
}

/// As it was fitted to this app: with its exemptions, and without the atoms on callins that the app never makes.
Ledger::Answer Ledger::answer_rule(logic::RuleId rule) {
  const auto& [target, variables, disjuncts, exempt] = system_.implication(rule);
  std::vector<logic::TypeId> types{system_.thrown_by(rule)};
  for (const logic::Implication::Variable& variable : variables) types.push_back(variable.domain.foreign);
  return {digest_(rules_.meanings[rule], target, types, disjuncts, exempt)};
}

/// Of all the code that can lead to these methods, by calls and by nested callbacks.
Digest Ledger::ways_to(const std::vector<model::MethodId>& doers) {
  Digest sum = 0;
  std::vector<bool> seen(starts_.size());
  std::vector<model::MethodId> methods;
  std::set<const model::Nesting::Group*> groups;
  const auto add = [&](model::MethodId method) {
    if (!seen[method.index]) methods.push_back(method);
    seen[method.index] = true;
  };
  std::ranges::for_each(doers, add);
  for (std::size_t next = 0; next < methods.size(); ++next) {
    const model::EntryId entry = model_.procedures[methods[next]].entry;
    const Start& start = start_of(methods[next]);
    sum += start.digest;
    std::ranges::for_each(start.callers, add);
    if (!entry) continue;
    for (const model::Nesting::Group* group : system_.nesting().groups_of(entry)) {
      if (!groups.insert(group).second) continue;
      for (const model::CallId call : group->calls) add(model_.calls[call].point.method);
    }
  }
  return sum;
}

const Ledger::Start& Ledger::start_of(model::MethodId method) {
  std::optional<Start>& known = starts_[method.index];
  if (known) return *known;
  const model::Procedure& procedure = model_.procedures[method];
  known = {digest_(imprint_.methods[method].outline, system_.is_hoisted(method), system_.threads().of(method),
                   callins_around(procedure.entry))};
  for (const model::CallId call : procedure.callers) {
    known->digest += digest_(method, imprint_.operands[call]);
    known->callers.push_back(model_.calls[call].point.method);
  }
  sort_and_deduplicate(known->callers);
  return *known;
}

/// On which threads the entry runs, and which methods can run it inside a callin.
Digest Ledger::callins_around(model::EntryId entry) {
  if (!entry) return 0;
  const model::Nesting& nesting = system_.nesting();
  Digest digest = digest_(system_.threads().of(entry), system_.threads().is_serial(entry));
  for (const model::Nesting::Group* group : nesting.groups_of(entry)) {
    const auto [callins, is_new] = callins_.try_emplace(group);
    for (std::size_t i = 0; is_new && i < group->calls.size(); ++i)
      callins->second += imprint_.operands[group->calls[i]];
    const model::Nest& nest = nesting[*std::ranges::lower_bound(group->nests, entry, {},
                                                                [&](model::NestId id) { return nesting[id].entry; })];
    digest += digest_(callins->second, nest.receivers, nest.ties, nest.required);
  }
  return digest;
}

Digest Ledger::required_nests_in(model::CallId call) {
  Digest sum = 0;
  for (const model::Nesting::Group* group : system_.nesting().groups_of(call)) {
    if (!system_.nesting()[group->nests.front()].required) continue;
    const auto [nests, is_new] = nests_.try_emplace(group);
    for (std::size_t i = 0; is_new && i < group->nests.size(); ++i) {
      const model::Nest& nest = system_.nesting()[group->nests[i]];
      nests->second += digest_(system_.entry(nest.entry), nest.receivers, nest.ties);
    }
    sum += nests->second;
  }
  return sum;
}

logic::RuleId Ledger::rule_meaning(Digest meaning) const {
  const auto found = std::ranges::find(rules_.meanings, meaning);
  return found != rules_.meanings.end() ? logic::RuleId(found - rules_.meanings.begin()) : logic::RuleId();
}

const logic::Shape* Ledger::shape_named(Digest name) {
  if (shapes_.empty()) {
    for (const logic::Shape* shape : system_.shapes().all()) shapes_.emplace(digest_(shape), shape);
  }
  const auto found = shapes_.find(name);
  return found != shapes_.end() ? found->second : nullptr;
}

}  // namespace hindsight::workspace::live
