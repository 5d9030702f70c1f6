#include "model/analysis/points_to.h"

#include <algorithm>
#include <utility>

#include "model/analysis/callbacks.h"
#include "model/analysis/dispatch.h"
#include "model/analysis/linking.h"
#include "support/overloaded.h"

namespace hindsight::model {
namespace {

/// An access to objects of more sites than this goes by its field alone, or the edges would grow as sites times
/// accesses.
constexpr std::size_t kMostSitesToldApart = 128;

bool may_be_reference(Symbol type) { return !program::is_primitive(type.view()); }

Objects just(std::uint32_t site) {
  Objects objects;
  objects.sites.insert(site);
  return objects;
}

class PointsToSolver {
 public:
  explicit PointsToSolver(Model& model) : model_(model), dispatcher_(model) {
    result_.registers.resize(model.procedures.size());
    result_.calls.resize(model.calls.size());
    returned_.resize(model.procedures.size());
    for (const Field& field : model.fields) {
      const FlowNodeId node = result_.fields[result_.fields.add(graph_.add_node())];
      if (field.initial.kind == logic::Term::Kind::Text) graph_.add(node, {.foreign = true});
    }
    graph_.connect(handed_indirectly_, handed_);
  }

  std::optional<PointsTo> solve(const Deadline& deadline) && {
    add_roots();
    for (std::size_t steps = 0; step(); ++steps) {
      if (steps % 1024 == 0 && deadline.passed()) return std::nullopt;
    }
    result_.untyped_source = from_framework({});
    result_.source = held_;
    model_.held_indirectly = graph_[handed_indirectly_].sites;
    return std::move(result_);
  }

 private:
  /// The framework's news goes to a node for every type, so it waits until nothing else is left.
  bool step() {
    if (!reached_.empty()) {
      const MethodId method = reached_.back();
      reached_.pop_back();
      for (Pc pc = 0; pc < model_.procedures[method].code.size(); ++pc) constrain({method, pc});
    } else if (!graph_.settled()) {
      const FlowGraph::News news = graph_.propagate();
      for (const Point watcher : news.watchers) notice(watcher, news.objects);
    } else {
      const BitSet newly_held = graph_[handed_].sites - model_.held;
      model_.held.insert_all(newly_held);
      graph_.add(held_, {newly_held});
      for (const std::uint32_t site : newly_held) expose(site);
      return expose_foreign_objects() || !newly_held.empty();
    }
    return true;
  }

  void add_roots() {
    graph_.add(held_, {.foreign = true});
    for (const MethodId method : model_.procedures.ids()) {
      const Procedure& procedure = model_.procedures[method];
      if (procedure.role == Procedure::Role::Construction) enter(method, Entry::Kind::Construction, {});
      if (procedure.role == Procedure::Role::Initialisation && is_used_by_framework(*procedure.owner)) {
        reach(method);
        model_.entries[procedure.entry].spontaneous = true;
      }
    }
    for (const program::Class& library : model_.app->program.classes()) {
      if (model_.classes.contains(library.name) || !model_.classes.contains(library.superclass)) continue;
      for (const Override& callback : callbacks_of(model_, library.name)) add_receivers(callback, {.foreign = true});
    }
  }

  bool is_used_by_framework(const program::Class& owner) const {
    return model_.foreign_types.contains(owner.name) || owner.access.has(program::Access::Enum) ||
           std::ranges::any_of(owner.fields, [](const program::Field& field) { return field.name == "CREATOR"; });
  }

  // Nodes.

  const FlowGraph::Filter* filter(Symbol type) {
    const auto [entry, is_new] = result_.filters.try_emplace(type);
    if (is_new) {
      entry->second = {&model_.vocabulary->sites_possibly_of(model_.vocabulary->type(type)),
                       model_.may_be_foreign(type)};
    }
    return &entry->second;
  }

  /// What the framework can pass or return as a `type`.
  FlowNodeId from_framework(Symbol type) {
    if (!type) type = model_.app->program.symbol("java.lang.Object");
    if (!may_be_reference(type)) return {};
    const auto [entry, is_new] = held_by_type_.try_emplace(type);
    if (is_new) graph_.connect(held_, entry->second = graph_.add_node(), filter(type));
    return entry->second;
  }

  /// The nodes by which a wide access reads and writes the field in all objects at once.
  struct AllCells {
    FlowNodeId read;
    FlowNodeId written;
  };

  AllCells all_cells(FieldId field) {
    const auto [entry, is_new] = all_cells_.try_emplace(field);
    if (is_new) entry->second = {graph_.add_node(), graph_.add_node()};
    return entry->second;
  }

  FlowNodeId cell(std::uint32_t site, FieldId field) {
    const auto [entry, is_new] = cells_.try_emplace(std::uint64_t{site} << 32U | field.index);
    if (!is_new) return entry->second;
    const FlowNodeId added = entry->second = graph_.add_node();
    const Symbol element = model_.hierarchy.element_type(model_.sites[SiteId(site)].type);
    connect(added, all_cells(field).read);
    if (!element || may_be_reference(element))
      connect(all_cells(field).written, added, element ? filter(element) : nullptr);
    return added;
  }

  FlowNodeId node(MethodId method, Register holder) const {
    return holder ? result_.registers[method][holder.index] : FlowNodeId();
  }

  void connect(FlowNodeId from, FlowNodeId to, const FlowGraph::Filter* through = nullptr) {
    if (from && to) graph_.connect(from, to, through);
  }

  /// The type of a register that gets nothing but the framework's values. Such registers share one node.
  Symbol framework_type_of(const Procedure& procedure, Register holder) const {
    const auto* cast = procedure.definition<program::Cast>(holder);
    const auto* call = procedure.definition<program::Invoke>(cast != nullptr ? cast->from : holder);
    if (call == nullptr || !dispatcher_.is_fixed(*call) || !dispatcher_.fixed_targets(*call).methods.empty()) return {};
    const Symbol result = call->method.signature->result;
    return cast == nullptr ? result : model_.hierarchy.is_subtype(cast->type, result) ? cast->type : Symbol();
  }

  void reach(MethodId method) {
    Procedure& procedure = model_.procedures[method];
    if (std::exchange(procedure.reachable, true)) return;
    for (const Register holder : procedure.registers.ids()) {
      const RegisterInfo& info = procedure.registers[holder];
      FlowNodeId node;
      if (may_be_reference(info.type) && !info.constant) {
        const Symbol shared = framework_type_of(procedure, holder);
        node = shared ? from_framework(shared) : graph_.add_node();
      }
      result_.registers[method].push_back(node);
    }
    returned_[method] = graph_.add_node();
    reached_.push_back(method);
    if (procedure.role == Procedure::Role::Initialisation) enter(method, Entry::Kind::Initialisation, {});
  }

  // Instructions.

  void constrain(Point point) {
    const auto at = [&](Register holder) { return node(point.method, holder); };
    const auto produce = [&](Register to, const Objects& objects) {
      if (at(to)) graph_.add(at(to), objects);
    };
    match(
        model_.operation(point),
        [&](const program::Constant& op) {
          produce(op.to, {.foreign = !std::holds_alternative<std::int64_t>(op.value)});
        },
        [&](const program::Opaque& op) { connect(from_framework(op.type), at(op.to)); },
        [&](const program::Move& op) { connect(at(op.from), at(op.to)); },
        [&](const program::Cast& op) {
          if (!framework_type_of(model_.procedures[point.method], op.to))
            connect(at(op.from), at(op.to), filter(op.type));
        },
        [&](const program::New& op) { produce(op.to, just(model_.link<SiteId>(point).index)); },
        [&](const program::NewArray& op) {
          produce(op.to, just(model_.link<SiteId>(point).index));
          // The inner arrays have no site, so they count as the framework's.
          if (op.dimensions > 1) connect(at(op.to), handed_indirectly_);
        },
        [&](const program::LoadField& op) {
          const auto field = model_.link<FieldId>(point);
          if (model_.fields[field].open) return connect(from_framework(op.field.type), at(op.to));
          op.object ? watch(point, op.object, op.to) : connect(result_.fields[field], at(op.to));
        },
        [&](const program::StoreField& op) {
          const auto field = model_.link<FieldId>(point);
          if (model_.fields[field].open) return connect(at(op.from), handed_);
          if (op.field.name == "CREATOR") connect(at(op.from), handed_indirectly_);
          connect(at(op.from), result_.fields[field]);
          watch(point, op.object, op.from);
        },
        [&](const program::LoadElement& op) { watch(point, op.array, op.to); },
        [&](const program::StoreElement& op) { watch(point, op.array, op.from); },
        [&](const program::Invoke& op) { constrain_call(point, op); },
        [&](const program::Return& op) { connect(at(op.value), returned_[point.method]); },
        [&](const program::Throw& op) { connect(at(op.exception), handed_indirectly_); },
        [&](const program::Catch& op) { connect(from_framework(throwable_), at(op.to)); }, [](const auto&) {});
  }

  /// Has `notice` called with the objects of `base`, if `value` can be an object.
  void watch(Point point, Register base, Register value) {
    if (node(point.method, base) && node(point.method, value))
      notice(point, graph_.watch(node(point.method, base), point));
  }

  void notice(Point point, const Objects& bases) {
    const auto is_wide = [&] {
      const FlowNodeId base = node(point.method, dereferenced_by(model_.operation(point)));
      return graph_[base].sites.size() > kMostSitesToldApart;
    };
    const auto load = [&](Register to, FieldId field) {
      const FlowNodeId target = node(point.method, to);
      if (!is_wide()) {
        for (const std::uint32_t site : bases.sites) connect(cell(site, field), target);
      } else if (wide_accesses_.insert(point).second) {
        const Symbol type = model_.procedures[point.method].registers[to].type;
        for (const FlowNodeId cells : {all_cells(field).read, all_cells(field).written})
          connect(cells, target, type ? filter(type) : nullptr);
      }
      if (!bases.foreign) return;
      connect(from_framework(model_.procedures[point.method].registers[to].type), target);
      connect(result_.fields[field], target);
    };
    const auto store = [&](Register from, FieldId field) {
      if (!is_wide()) {
        for (const std::uint32_t site : bases.sites) connect(node(point.method, from), cell(site, field));
      } else if (wide_accesses_.insert(point).second) {
        connect(node(point.method, from), all_cells(field).written);
      }
      if (bases.foreign && field == logic::kElement) connect(node(point.method, from), handed_);
    };
    match(
        model_.operation(point), [&](const program::LoadField& op) { load(op.to, model_.link<FieldId>(point)); },
        [&](const program::StoreField& op) { store(op.from, model_.link<FieldId>(point)); },
        [&](const program::LoadElement& op) { load(op.to, logic::kElement); },
        [&](const program::StoreElement& op) { store(op.from, logic::kElement); },
        [&](const program::Invoke& op) {
          // Neighbouring sites mostly have the same targets.
          std::vector<std::pair<const Dispatcher::Targets*, Objects>> groups;
          for (const std::uint32_t site : bases.sites) {
            const Dispatcher::Targets* targets = &dispatcher_.on_class(model_.sites[SiteId(site)].type, op.method);
            if (groups.empty() || *groups.back().first != *targets) groups.emplace_back(targets, Objects());
            groups.back().second.sites.insert(site);
          }
          for (const auto& [targets, receivers] : groups) add_targets(point, *targets, receivers);
          if (bases.foreign) add_targets(point, dispatcher_.on_foreign(op.method), {.foreign = true});
        },
        [](const auto&) {});
  }

  // Calls.

  void constrain_call(Point point, const program::Invoke& op) {
    if (!dispatcher_.is_fixed(op)) return watch(point, op.arguments.front(), op.arguments.front());
    result_.calls[model_.link<CallId>(point)].fixed = true;
    add_targets(point, dispatcher_.fixed_targets(op), {});
  }

  void add_targets(Point point, const Dispatcher::Targets& targets, const Objects& receivers) {
    const auto id = model_.link<CallId>(point);
    const program::Invoke& op = model_.invoke(model_.calls[id]);
    PointsTo::Receivers& known = result_.calls[id];
    const std::size_t first_passed = known.fixed ? 0 : 1;
    const auto at = [&](Register holder) { return node(point.method, holder); };
    const auto note = [&](Objects& set, FlowNodeId into) {
      set.sites.insert_all(receivers.sites);
      set.foreign = set.foreign || receivers.foreign;
      if (into) graph_.add(into, receivers);
    };
    for (const MethodId callee : targets.methods) {
      const std::vector<Register>& parameters = model_.procedures[callee].body().parameters;
      if (parameters.size() != op.arguments.size()) continue;
      const auto [entry, is_new] = known.by_callee.try_emplace(callee);
      if (is_new) {
        reach(callee);
        for (std::size_t i = first_passed; i < parameters.size(); ++i)
          connect(at(op.arguments[i]), node(callee, parameters[i]));
        connect(returned_[callee], at(op.to));
      }
      if (!known.fixed) note(entry->second, node(callee, parameters.front()));
    }
    if (!targets.framework) return;
    const FlowNodeId taker = model_.calls[id].hands_over ? handed_ : FlowNodeId();
    if (!known.of_callin) {
      known.of_callin.emplace();
      for (std::size_t i = first_passed; i < op.arguments.size(); ++i) connect(at(op.arguments[i]), taker);
      if (op.to) connect(from_framework(op.method.signature->result), at(op.to));
      const std::vector<Symbol>& types = op.method.signature->parameters;
      for (std::size_t i = 0; taker && i < types.size(); ++i) {
        const Register argument = op.arguments[op.arguments.size() - types.size() + i];
        if (at(argument))
          arguments_.push_back({at(argument), model_.procedures[point.method].registers[argument].type, types[i]});
      }
    }
    note(*known.of_callin, taker);
  }

  // The framework.

  EntryId enter(MethodId method, Entry::Kind kind, Symbol declared_by) {
    reach(method);
    Procedure& procedure = model_.procedures[method];
    if (procedure.entry) return procedure.entry;
    const program::MethodRef named{procedure.owner->name, procedure.source->name, procedure.source->signature};
    procedure.entry = model_.entries.add({.kind = kind,
                                          .method = method,
                                          .form = message_form(*model_.vocabulary, named, procedure.has_receiver()),
                                          .declared_by = declared_by});
    result_.entry_receivers.add({});
    if (declared_by) model_.vocabulary->type(declared_by);
    const std::vector<Symbol>& types = named.signature->parameters;
    const std::size_t first = procedure.has_receiver() ? 1 : 0;
    for (std::size_t i = 0; i < types.size(); ++i) {
      connect(from_framework(types[i]), node(method, procedure.body().parameters[first + i]));
    }
    // What the framework constructs it holds from the start.
    connect(returned_[method], kind == Entry::Kind::Construction ? handed_indirectly_ : handed_);
    return procedure.entry;
  }

  void add_receivers(const Override& callback, const Objects& receivers) {
    const EntryId entry = enter(callback.method, Entry::Kind::Callback, callback.declared_by);
    if (callback.alias) model_.entries[entry].form.name = model_.vocabulary->method_named(callback.alias.str());
    result_.entry_receivers[entry].sites.insert_all(receivers.sites);
    result_.entry_receivers[entry].foreign |= receivers.foreign;
    graph_.add(node(callback.method, model_.procedures[callback.method].body().parameters.front()), receivers);
  }

  /// The framework now holds the site's objects: it can call them back, or read and write their elements.
  void expose(std::uint32_t site) {
    const Symbol type = model_.sites[SiteId(site)].type;
    if (const Symbol element = model_.hierarchy.element_type(type)) {
      connect(cell(site, logic::kElement), handed_);
      connect(from_framework(element), cell(site, logic::kElement));
      return;
    }
    const auto [entry, is_new] = callbacks_.try_emplace(type);
    if (is_new) entry->second = callbacks_of(model_, type);
    for (const Override& callback : entry->second) add_receivers(callback, just(site));
  }

  /// A copy or a deserialised object of an app class is called back like any other, once the app passes it on.
  bool expose_foreign_objects() {
    bool exposed = false;
    std::erase_if(arguments_, [&](const Argument& argument) {
      if (!graph_[argument.node].foreign) return false;
      // What comes back from the framework as a plain `Object` could be anything.
      const bool is_of_app = model_.classes.contains(argument.type);
      if (!is_of_app && argument.parameter == "java.lang.Object") return true;
      if (!exposed_types_.insert(is_of_app ? argument.type : argument.parameter).second) return true;
      for (const program::Class* owner : model_.classes.all()) {
        if (!model_.foreign_types.contains(owner->name) || owner->access.has(program::Access::Interface) ||
            !model_.hierarchy.is_subtype(owner->name, is_of_app ? argument.type : argument.parameter)) {
          continue;
        }
        for (const Override& callback : callbacks_of(model_, owner->name)) add_receivers(callback, {.foreign = true});
        exposed = true;
      }
      return true;
    });
    return exposed;
  }

  /// Of a callin.
  struct Argument {
    FlowNodeId node;
    Symbol type;
    Symbol parameter;
  };

  Model& model_;
  Dispatcher dispatcher_;
  PointsTo result_;
  FlowGraph& graph_ = result_.graph;
  FlowNodeId handed_ = graph_.add_node();
  FlowNodeId handed_indirectly_ = graph_.add_node();
  FlowNodeId held_ = graph_.add_node();
  Symbol throwable_ = model_.app->program.symbol("java.lang.Throwable");
  Table<MethodId, FlowNodeId> returned_;
  std::vector<MethodId> reached_;
  /// Those that have had no foreign object yet.
  std::vector<Argument> arguments_;
  std::unordered_set<Symbol> exposed_types_;

  std::unordered_map<Symbol, FlowNodeId> held_by_type_;
  std::unordered_map<std::uint64_t, FlowNodeId> cells_;
  std::unordered_map<FieldId, AllCells> all_cells_;
  std::set<Point> wide_accesses_;
  std::unordered_map<Symbol, std::vector<Override>> callbacks_;
};

}  // namespace

std::optional<PointsTo> solve_points_to(Model& model, const Deadline& deadline) {
  return PointsToSolver(model).solve(deadline);
}

}  // namespace hindsight::model
