#include "model/analysis/domains.h"

#include "logic/domain.h"

namespace hindsight::model {
namespace {

class DomainWriter {
 public:
  DomainWriter(Model& model, const PointsTo& points_to)
      : model_(model),
        points_to_(points_to),
        traced_(points_to.graph.sites_without(points_to.untyped_source)),
        own_(points_to.graph.sites_without(points_to.source)) {}

  void run() {
    for (const FieldId field : model_.fields.ids()) {
      model_.fields[field].domain = values(points_to_.fields[field], model_.fields[field].type);
    }
    model_.fields[logic::kElement].domain = logic::every_value(*model_.vocabulary);
    model_.fields[kLength].domain.low = 0;
    for (const MethodId method : model_.procedures.ids()) {
      if (model_.procedures[method].reachable) write_procedure(method);
    }
    for (const CallId call : model_.calls.ids()) write_call(call);
    for (const EntryId id : model_.entries.ids()) {
      Entry& entry = model_.entries[id];
      entry.receivers = objects(points_to_.entry_receivers[id], model_.procedures[entry.method].owner->name);
    }
  }

 private:
  TypeId bound(Symbol type) { return type ? model_.vocabulary->type(type) : model_.vocabulary->object_type(); }

  Domain objects(const Objects& set, Symbol type) {
    return {.sites = model_.sets.intern(set.sites), .foreign = set.foreign ? bound(type) : TypeId()};
  }

  Domain values(FlowNodeId node, Symbol type) {
    if (type == "boolean") return {.low = 0, .high = 1};
    if (type == "long" || type == "double" || type == "float" || !node) return logic::kIntegers;
    if (program::is_primitive(type.view())) return logic::kInts;
    const auto [entry, is_new] = interned_.try_emplace(node);
    if (is_new) entry->second = model_.sets.intern(points_to_.graph[node].sites);
    Domain domain = type ? logic::or_null({}) : logic::kIntegers;
    domain.sites = entry->second;
    domain.foreign = points_to_.graph[node].foreign ? bound(type) : TypeId();
    return domain;
  }

  void write_procedure(MethodId method) {
    Procedure& procedure = model_.procedures[method];
    for (const Register holder : procedure.registers.ids()) {
      RegisterInfo& info = procedure.registers[holder];
      info.domain = info.constant ? Domain{.low = *info.constant, .high = *info.constant}
                                  : values(points_to_.registers[method][holder.index], info.type);
      if (info.domain.sites != nullptr) {
        const auto part = [&](const std::vector<BitSet>& sets) {
          const BitSet& sites = sets[points_to_.registers[method][holder.index].index];
          return sites == *info.domain.sites ? info.domain.sites : model_.sets.intern(sites);
        };
        info.traced = part(traced_);
        info.own = part(own_);
      }
      const bool is_this = procedure.has_receiver() && holder == procedure.body().parameters.front();
      if ((is_this && procedure.definitions.is_unique(holder)) ||
          procedure.definition<program::New>(holder) != nullptr ||
          procedure.definition<program::NewArray>(holder) != nullptr ||
          (procedure.role == Procedure::Role::Initialisation && info.domain.foreign)) {
        info.domain = logic::only_objects(info.domain);
      }
    }
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      const program::Operation& operation = procedure.code[pc];
      if (std::holds_alternative<program::StoreField>(operation)) {
        model_.fields[FieldId(procedure.links[pc])].writes.push_back({method, pc});
      } else if (std::holds_alternative<program::StoreElement>(operation) ||
                 std::holds_alternative<program::FillArray>(operation)) {
        model_.fields[logic::kElement].writes.push_back({method, pc});
      }
    }
  }

  void write_call(CallId id) {
    Call& call = model_.calls[id];
    const PointsTo::Receivers& receivers = points_to_.calls[id];
    const auto domain_of = [&](const Objects& dispatched) {
      const Register receiver = dereferenced_by(model_.operation(call.point));
      if (!receiver) return Domain{};
      const RegisterInfo& info = model_.procedures[call.point.method].registers[receiver];
      return receivers.fixed ? logic::only_objects(info.domain) : objects(dispatched, info.type);
    };
    for (const auto& [callee, dispatched] : receivers.by_callee) {
      call.targets.push_back({callee, domain_of(dispatched)});
      model_.procedures[callee].callers.push_back(id);
    }
    if (!receivers.of_callin) return;
    call.is_callin = true;
    call.callin_receivers = domain_of(*receivers.of_callin);
    model_.callins[call.form.name].push_back(id);
  }

  Model& model_;
  const PointsTo& points_to_;
  std::vector<BitSet> traced_;
  std::vector<BitSet> own_;
  std::unordered_map<FlowNodeId, const BitSet*> interned_;
};

}  // namespace

void assign_domains(Model& model, const PointsTo& points_to) { DomainWriter(model, points_to).run(); }

}  // namespace hindsight::model
