#include "workspace/live/rebuild/dependencies.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_set>

#include "model/analysis/construction.h"
#include "model/analysis/hand_overs.h"
#include "model/analysis/value_flow.h"
#include "model/system.h"
#include "workspace/live/rebuild/digester.h"
#include "workspace/live/rebuild/imprint.h"
#include "workspace/live/rules.h"

namespace hindsight::workspace::live {
namespace {

template <class SomeId>
std::vector<Digest> names_in(const NameTable<SomeId>& table, const BitSet& ids) {
  std::vector<Digest> names;
  for (const std::uint32_t id : ids) names.push_back(table[SomeId(id)]);
  return names;
}

/// Something that is gone adds nothing to a digest, which therefore changes.
template <class SomeId>
std::vector<SomeId> ids_in(const NameTable<SomeId>& table, const std::vector<Digest>& names) {
  std::vector<SomeId> ids;
  for (const Digest name : names) {
    if (const SomeId id = table.find(name)) ids.push_back(id);
  }
  return ids;
}

template <class RuleNames>
std::vector<Digest> meanings_of(const RuleNames& names, const Rules& rules) {
  std::vector<Digest> meanings;
  for (const std::string& name : names) meanings.push_back(rules.meanings[find_rule(rules, name)]);
  return meanings;
}

/// Visits each of `pending`, and each method that `visit` passes to its second argument, once.
template <class Visit>
void visit_closure(const model::Model& model, std::vector<model::MethodId> pending, const Visit& visit) {
  std::vector<bool> seen(model.procedures.size());
  const auto add = [&](model::MethodId next) {
    if (!seen[next.index]) pending.push_back(next);
  };
  while (!pending.empty()) {
    const model::MethodId method = pending.back();
    pending.pop_back();
    if (seen[method.index]) continue;
    seen[method.index] = true;
    visit(method, add);
  }
}

/// Also with the methods whose callins can run them.
template <class Visit>
void visit_with_callers(const model::System& system, std::vector<model::MethodId> methods, const Visit& visit) {
  const model::Model& model = system.model();
  std::unordered_set<const model::Nesting::Group*> seen;
  visit_closure(model, std::move(methods), [&](model::MethodId method, const auto& add) {
    visit(method);
    for (const model::CallId call : model.procedures[method].callers) add(model.calls[call].point.method);
    if (!model.procedures[method].entry) return;
    for (const model::Nesting::Group* group : system.nesting().groups_of(model.procedures[method].entry)) {
      if (!seen.insert(group).second) continue;
      for (const model::CallId call : group->calls) add(model.calls[call].point.method);
    }
  });
}

/// Collects facts about one snapshot. Neither their order nor a repetition makes a difference.
class Ledger {
 public:
  explicit Ledger(const Snapshot& snapshot)
      : rules_(*snapshot.rules),
        system_(*snapshot.system),
        model_(system_.model()),
        imprint_(*snapshot.build->imprint),
        names_(imprint_.names),
        digest_(model_, system_.vocabulary(), names_) {}

  Digest of(const MapDependencies& map) && {
    for (const model::MethodId method : ids_in(names_.methods, map.methods)) note_read(method);
    for (const model::FieldId field : ids_in(names_.fields, map.fields)) note_writes(field);
    // A clone starts with the fields of its original.
    if (!map.fields.empty()) note_callins(model_.clone, [](const model::Call&) { return true; });
    for (const model::SiteId site : ids_in(names_.sites, map.sites)) {
      note_effect(model_.sites[site].point, "allocates", site);
    }
    note_hand_overs(ids_in(names_.sites, map.handed_sites));
    for_each_rule(map.rules, [&](logic::RuleId rule) { note_rule(rule); });
    Digest outlines = 0;
    visit_with_callers(system_, std::move(doers_), [&](model::MethodId method) {
      outlines += digest_(imprint_.methods[method].outline, system_.is_hoisted(method), system_.threads().of(method),
                          callins_around(model_.procedures[method].entry));
      for (const model::CallId call : model_.procedures[method].callers) outlines += digest_(method, operands_of(call));
    });
    note("lead to the effects", outlines);
    return total();
  }

  Digest of(const RunDependencies& run) && {
    std::vector<model::MethodId> starts = ids_in(names_.methods, run.methods);
    if (model_.application) starts.push_back(model_.entries[model_.application].method);
    for (const Digest key : run.entries) {
      for (auto [entry, end] = imprint_.entries.equal_range(key); entry != end; ++entry) {
        note("is an entry", entry->second, callins_around(model_.procedures[entry->second].entry));
        starts.push_back(entry->second);
      }
    }
    Digest code = 0;
    visit_closure(model_, std::move(starts), [&](model::MethodId method, const auto& add) {
      code += imprint_.methods[method].code;
      std::ranges::for_each(imprint_.methods[method].needs, add);
      for (const model::CallId call : model_.calls_in(method)) {
        for (const model::NestId nest : system_.nesting().nests_of(call, std::mem_fn(&model::Nest::required))) {
          if (const model::MethodId callback = system_.entry(system_.nesting()[nest].entry).method) add(callback);
        }
      }
    });
    note("runs", code);
    for_each_rule(run.exemptions,
                  [&](logic::RuleId rule) { note("is off", rules_.meanings[rule], system_.implication(rule).exempt); });
    return total();
  }

 private:
  template <class... Parts>
  void note(std::string_view kind, const Parts&... parts) {
    facts_.insert(digest_(kind, parts...));
  }

  /// The place of the instruction in its method does not count, since the map did not look at that.
  template <class... Parts>
  void note_effect(model::Point point, std::string_view kind, const Parts&... parts) {
    note(kind, point.method, parts...);
    doers_.push_back(point.method);
  }

  /// A call leads to an effect only with some arguments, and to half of one only if its exception is caught.
  Digest operands_of(model::CallId id) {
    const model::Call& call = model_.calls[id];
    Digest digest =
        digest_(call.point.method, call.is_polymorphic(), std::ranges::binary_search(model_.recovering_calls, id));
    for (const program::Register operand : model_.invoke(call).arguments) {
      digest = digest_(digest, logic::only_objects(values_in(call.point, operand)),
                       model::parameter_behind(model_.procedures[call.point.method], operand));
    }
    return digest;
  }

  /// Which methods can run the entry inside a callin, and how.
  Digest callins_around(model::EntryId entry) {
    if (!entry) return 0;
    const model::Nesting& nesting = system_.nesting();
    Digest digest = digest_(system_.threads().of(entry));
    for (const model::Nesting::Group* group : nesting.groups_of(entry)) {
      const auto [callins, is_new] = groups_.try_emplace(group);
      for (std::size_t i = 0; is_new && i < group->calls.size(); ++i)
        callins->second += digest_(model_.calls[group->calls[i]].point.method, model_.calls[group->calls[i]].form,
                                   operands_of(group->calls[i]));
      const model::Nest& nest =
          nesting[*std::ranges::find(group->nests, entry, [&](model::NestId id) { return nesting[id].entry; })];
      digest += digest_(callins->second, nest.receivers, nest.ties, nest.required);
    }
    return digest;
  }

  Digest total() const { return std::accumulate(facts_.begin(), facts_.end(), imprint_.surroundings); }

  const logic::Domain& values_in(model::Point point, program::Register holder) const {
    return model_.procedures[point.method].registers[holder].domain;
  }

  template <class Visit>
  void for_each_rule(const std::vector<Digest>& meanings, const Visit& visit) const {
    for (const logic::RuleId rule : rules_.meanings.ids()) {
      if (std::ranges::count(meanings, rules_.meanings[rule]) > 0) visit(rule);
    }
  }

  void note_read(model::MethodId method) {
    note("is read", imprint_.methods[method].facts);
    // Whether a caller can catch the failure depends on all the ways in which the method is started.
    doers_.push_back(method);
    const model::Procedure& procedure = model_.procedures[method];
    for (std::size_t slot = 0; procedure.entry && slot < model_.entries[procedure.entry].form.slots.size(); ++slot) {
      for (const model::CountedNull* counted : system_.counted_nulls(model_.entries[procedure.entry], slot))
        note_counted(*counted);
    }
    for (const program::Register holder : procedure.registers.ids()) {
      if (system_.may_hold_null(method, holder)) note("may be null", method, holder);
      if (model_.value_flow->may_hold_copy(method, holder)) note("may be a copy", method, holder);
    }
    for (const model::CallId id : model_.calls_in(method)) {
      const model::Call& call = model_.calls[id];
      for (const logic::RuleId rule : system_.null_result_rules(call)) {
        note("may return null", call.point, rules_.meanings[rule]);
      }
      for (const model::CountedNull* counted : system_.counted_nulls(call)) note_counted(*counted);
      note("is declared", call.point, system_.nesting().is_undeclared(id));
      if (system_.is_impossible(id)) note("is impossible", call.point);
    }
  }

  void note_writes(model::FieldId field) {
    note("is followed", field, digest_.facts(field));
    for (const model::Point write : model_.fields[field].writes) {
      const program::Register object = model::dereferenced_by(model_.operation(write));
      note_effect(write, "writes", field, object ? values_in(write, object) : logic::Domain(),
                  model_.initialising.contains(write), model::is_on_constructed(model_, write));
      if (const auto* store = std::get_if<program::StoreField>(&model_.operation(write)))
        note("stores", write.method, field, values_in(write, store->from), system_.may_store_null(write));
    }
  }

  template <class Filter>
  void note_callins(logic::NameId name, const Filter& matters) {
    const auto calls = model_.callins.find(name);
    if (calls == model_.callins.end()) return;
    for (const model::CallId id : calls->second) {
      const model::Call& call = model_.calls[id];
      if (!matters(call)) continue;
      std::vector<Digest> arguments;
      for (const program::Register one : model_.invoke(call).arguments)
        arguments.push_back(digest_(values_in(call.point, one), system_.may_hold_null(call.point.method, one)));
      note_effect(call.point, "calls", call.form, call.callin_receivers, arguments);
    }
  }

  void note_hand_overs(const std::vector<model::SiteId>& sites) {
    BitSet wanted;
    for (const model::SiteId site : sites) wanted.insert(site.index);
    std::unordered_map<const BitSet*, Digest> handed;
    for (const model::HandOver* hand_over : model::hand_overs_among(model_, wanted)) {
      if (hand_over->own == nullptr) continue;
      const auto [objects, is_new] = handed.try_emplace(hand_over->own);
      if (is_new) {
        for (const std::uint32_t site : *hand_over->own& wanted) objects->second += names_.sites[model::SiteId(site)];
      }
      note_effect(hand_over->point, "hands over", objects->second);
    }
  }

  /// As it was fitted to this app: with its exemptions, and without the atoms on callins that the app never makes.
  void note_rule(logic::RuleId rule) {
    const auto& [target, variables, disjuncts, exempt] = system_.implication(rule);
    std::vector<logic::TypeId> types{system_.thrown_by(rule)};
    for (const logic::Implication::Variable& variable : variables) types.push_back(variable.domain.foreign);
    note("is used", rules_.meanings[rule], target, types, disjuncts, exempt);
    note_messages(disjuncts);
  }

  void note_counted(const model::CountedNull& counted) {
    note("counts", counted.implication.target, counted.implication.disjuncts);
    note_messages(counted.implication.disjuncts);
  }

  void note_messages(const std::vector<logic::Implication::Disjunct>& disjuncts) {
    for (const logic::Implication::Disjunct& disjunct : disjuncts) {
      for (const logic::Atom& atom : disjunct.atoms) {
        note_messages(atom.seen.shape);
        note_messages(atom.unseen.shape);
      }
    }
  }

  void note_messages(const logic::Shape* shape) {
    if (shape == nullptr || !shapes_.insert(shape).second) return;
    const auto fits = [&](const auto& sender) {
      return logic::may_have_shape(shape->kind, sender.form, *shape, system_.vocabulary());
    };
    if (shape->kind == logic::MessageKind::Callin) return note_callins(shape->name, fits);
    for (const model::EntryId id : system_.callbacks_named(shape->name)) {
      if (!fits(system_.entry(id))) continue;
      note("is called back", system_.entry(id), callins_around(id));
      for (const model::Nesting::Group* group : system_.nesting().groups_of(id)) {
        for (const model::CallId call : group->calls) doers_.push_back(model_.calls[call].point.method);
      }
    }
  }

  const Rules& rules_;
  const model::System& system_;
  const model::Model& model_;
  const Imprint& imprint_;
  const Names& names_;
  Digester digest_;
  std::unordered_set<Digest> facts_;
  std::unordered_set<const logic::Shape*> shapes_;
  std::unordered_map<const model::Nesting::Group*, Digest> groups_;
  /// The methods whose callers matter.
  std::vector<model::MethodId> doers_;
};

}  // namespace

std::vector<Digest> names_of_methods(const BitSet& methods, const Snapshot& snapshot) {
  return names_in(snapshot.build->imprint->names.methods, methods);
}

MapDependencies list_dependencies(const engine::Footprint& footprint, const std::vector<std::string>& rules,
                                  const Snapshot& snapshot) {
  const Names& names = snapshot.build->imprint->names;
  const Digester digester(snapshot.system->model(), snapshot.system->vocabulary(), names);
  BitSet methods = footprint.entered;
  methods.insert_all(footprint.callers);
  BitSet sites;
  BitSet handed_sites;
  for (const logic::Domain& values : footprint.values) {
    const BitSet distinguished = digester.distinguished_sites(values);
    sites.insert_all(distinguished);
    if (values.held) handed_sites.insert_all(distinguished);
  }
  return {names_in(names.methods, methods), names_in(names.fields, footprint.fields), names_in(names.sites, sites),
          names_in(names.sites, handed_sites), meanings_of(rules, *snapshot.rules)};
}

RunDependencies list_dependencies(const logic::History& history, const BitSet& methods, const Snapshot& snapshot) {
  std::set<Digest> entries;
  const auto add_entry = [&](const std::string& type, std::string_view method) {
    entries.insert(snapshot.build->imprint->entry_key(snapshot.system->vocabulary().binary_name(type), method));
  };
  std::set<std::string> exemptions;
  for (const logic::Object& object : history.objects) {
    if (!object.types.get().empty()) add_entry(object.types.get().front(), logic::kConstructor);
    exemptions.insert(object.exempt_from.begin(), object.exempt_from.end());
  }
  for (const logic::Message& message : history.messages) {
    if (message.kind != logic::MessageKind::Callback) continue;
    const auto* receiver = message.receiver ? std::get_if<logic::ObjectId>(&*message.receiver) : nullptr;
    for (const std::string& type :
         (receiver != nullptr ? history.objects[*receiver].types : message.static_owner).get()) {
      add_entry(type, message.method);
    }
  }
  return {
      {entries.begin(), entries.end()}, names_of_methods(methods, snapshot), meanings_of(exemptions, *snapshot.rules)};
}

Digest digest_in(const Snapshot& snapshot, const MapDependencies& map) { return Ledger(snapshot).of(map); }

Digest digest_in(const Snapshot& snapshot, const RunDependencies& run) { return Ledger(snapshot).of(run); }

Digest digest_in(const Snapshot& snapshot, const CallerDependencies& line) {
  const Imprint& imprint = *snapshot.build->imprint;
  Digest code = 0;
  visit_with_callers(*snapshot.system, ids_in(imprint.names.methods, {line.method}),
                     [&](model::MethodId method) { code += imprint.methods[method].code; });
  return code;
}

Digest digest_in(const Snapshot& snapshot, const SpellingDependencies& spelling) {
  Digest classes = 0;
  for (const std::string& type : spelling.classes)
    classes = mix(classes, snapshot.build->imprint->names.of(snapshot.system->vocabulary().binary_name(type)));
  return classes;
}

Digest digest_in(const Snapshot& snapshot, const SearchDependencies& search) {
  const Imprint& imprint = *snapshot.build->imprint;
  Digest code = 0;
  for (const model::MethodId method : ids_in(imprint.names.methods, search.methods))
    code += imprint.methods[method].code;
  return code;
}

}  // namespace hindsight::workspace::live
