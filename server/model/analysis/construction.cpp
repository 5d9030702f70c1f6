#include "model/analysis/construction.h"

#include <algorithm>

namespace hindsight::model {
namespace {

bool is_constructor(const Procedure& procedure) {
  return procedure.has_receiver() && procedure.source->name == logic::kConstructor;
}

/// The call, if the instruction is that of a constructor on what the register holds.
const program::Invoke* constructor_call(const program::Operation& operation, Register object) {
  const auto* call = std::get_if<program::Invoke>(&operation);
  return call != nullptr && call->method.name == logic::kConstructor && call->arguments.front() == object ? call
                                                                                                          : nullptr;
}

/// Definite assignment: a field is set if each constructor of its class writes it before anything can read it.
class UnsetFields {
 public:
  explicit UnsetFields(Model& model) : model_(model) {}

  void run() {
    for (const FieldId id : model_.fields.ids()) {
      Field& field = model_.fields[id];
      field.may_be_unset = field.is_static || field.open || !field.owner;
      if (!field.may_be_unset) fields_[field.owner].push_back(id);
    }
    for (const SiteId id : model_.sites.ids()) {
      const Site& site = model_.sites[id];
      if (model_.procedures[site.point.method].reachable && model_.classes.contains(site.type) && !is_constructed(id))
        note_unconstructed(site.type);
    }
    for (const MethodId method : model_.procedures.ids()) {
      if (model_.procedures[method].reachable && is_constructor(model_.procedures[method])) check(method);
    }
  }

 private:
  /// An optimiser may have inlined the constructor. A compiler may call it on a copy, after a branch in its arguments.
  bool is_constructed(SiteId id) const {
    const Site& site = model_.sites[id];
    const Procedure& procedure = model_.procedures[site.point.method];
    bool has_constructor = false;
    for (const CallId call : model_.calls_in(site.point.method)) {
      const program::Invoke& op = model_.invoke(model_.calls[call]);
      if (op.method.name != logic::kConstructor || is_on_constructed(model_, model_.calls[call].point)) continue;
      const BitSet* receivers = procedure.registers[op.arguments.front()].domain.sites;
      if (receivers == nullptr || !receivers->contains(id.index)) continue;
      if (op.method.owner != site.type) return false;
      has_constructor = true;
    }
    return has_constructor;
  }

  void note_unconstructed(Symbol type) {
    for (const Symbol owner : model_.hierarchy.ancestry(type).types) note_seen(owner, {});
  }

  /// Other code may see an object on which only these fields have been written.
  void note_seen(Symbol owner, const BitSet& written) {
    for (const FieldId field : listed_under(fields_, owner))
      model_.fields[field].may_be_unset = model_.fields[field].may_be_unset || !written.contains(field.index);
  }

  /// Whether other code may see the object while this call of a constructor runs.
  bool exposes(Point point) {
    const Call& call = model_.calls[model_.link<CallId>(point)];
    return (call.is_callin && call.hands_over) ||
           std::ranges::any_of(call.targets, [&](const Call::Target& target) { return check(target.callee); });
  }

  /// Notes the fields that the constructor leaves unset, and returns whether it exposes its object.
  bool check(MethodId method) {
    if (const auto [known, is_new] = exposing_.try_emplace(method.index, true); !is_new) return known->second;
    const Procedure& procedure = model_.procedures[method];
    const Symbol owner = procedure.owner->name;
    const Register self = procedure.body().parameters.front();
    if (!procedure.definitions.is_unique(self)) {
      note_unconstructed(owner);
      return true;
    }
    BitSet own;
    for (const FieldId field : listed_under(fields_, owner)) own.insert(field.index);
    const std::vector<std::optional<BitSet>> written = written_before(model_, method, self, own);
    bool is_exposing = false;
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      if (!written[pc]) continue;
      const program::Operation& operation = procedure.code[pc];
      const program::Invoke* chained = constructor_call(operation, self);
      if (chained != nullptr && chained->method.owner != owner && chained->method.owner != procedure.owner->superclass)
        note_unconstructed(owner);
      const bool delegates = chained != nullptr && chained->method.owner == owner;
      const bool is_exposed = publishes(operation, self) || (chained != nullptr && exposes({method, pc}));
      is_exposing = is_exposing || is_exposed;
      if ((is_exposed && !delegates) || std::holds_alternative<program::Return>(operation))
        note_seen(owner, *written[pc]);
      if (const auto* load = std::get_if<program::LoadField>(&operation); load != nullptr && load->object == self) {
        Field& field = model_.fields[FieldId(procedure.links[pc])];
        field.may_be_unset =
            field.may_be_unset || (field.owner == owner && !written[pc]->contains(procedure.links[pc]));
      }
    }
    return exposing_[method.index] = is_exposing;
  }

  Model& model_;
  std::unordered_map<Symbol, std::vector<FieldId>> fields_;
  std::unordered_map<std::uint32_t, bool> exposing_;
};

}  // namespace

std::vector<std::optional<BitSet>> written_before(const Model& model, MethodId method, Register self,
                                                  const BitSet& set_by_sibling) {
  const Procedure& procedure = model.procedures[method];
  std::vector<std::optional<BitSet>> written(procedure.code.size());
  std::vector<Pc> pending;
  const auto reach = [&](Pc pc, const BitSet& fields) {
    if (written[pc] && written[pc]->is_subset_of(fields)) return;
    written[pc] = written[pc] ? *written[pc] & fields : fields;
    pending.push_back(pc);
  };
  for (reach(0, {}); !pending.empty();) {
    const Pc pc = pending.back();
    pending.pop_back();
    BitSet fields = *written[pc];
    for_each_handler(procedure.body(), pc, [&](const program::Handler& handler) { reach(handler.target, fields); });
    const auto* store = std::get_if<program::StoreField>(&procedure.code[pc]);
    if (store != nullptr && store->object == self) fields.insert(procedure.links[pc]);
    if (const program::Invoke* chained = self ? constructor_call(procedure.code[pc], self) : nullptr;
        chained != nullptr && chained->method.owner == procedure.owner->name) {
      fields.insert_all(set_by_sibling);
    }
    for_each_successor(procedure.body(), pc, [&](Pc next) { reach(next, fields); });
  }
  return written;
}

bool is_on_constructed(const Model& model, Point point) {
  const Procedure& procedure = model.procedures[point.method];
  if (!is_constructor(procedure) || !procedure.definitions.is_unique(procedure.body().parameters.front())) return false;
  const Register self = procedure.body().parameters.front();
  const auto* store = std::get_if<program::StoreField>(&procedure.code[point.pc]);
  return store != nullptr ? store->object == self : constructor_call(procedure.code[point.pc], self) != nullptr;
}

bool publishes(const program::Operation& operation, Register object) {
  if (const auto* store = std::get_if<program::StoreField>(&operation)) return store->from == object;
  if (std::holds_alternative<program::LoadField>(operation)) return false;
  if (const auto* call = std::get_if<program::Invoke>(&operation); call != nullptr && call->method.name == "<init>")
    return std::find(call->arguments.begin() + 1, call->arguments.end(), object) != call->arguments.end();
  bool is_used = false;
  for_each_use(operation, [&](Register holder) { is_used = is_used || holder == object; });
  return is_used;
}

void find_unset_fields(Model& model) { UnsetFields(model).run(); }

}  // namespace hindsight::model
