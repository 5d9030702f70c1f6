#include "model/analysis/null_flow.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "model/analysis/null_walk.h"
#include "support/overloaded.h"
#include "support/sorting.h"

namespace hindsight::model {

class NullFlow::Builder {
 public:
  explicit Builder(NullFlow& flow) : flow_(flow), model_(flow.model_), walker_(model_), edges_(flow.by_source_) {}

  void run() {
    for (const MethodId method : model_.procedures.ids()) {
      if (model_.procedures[method].reachable) add_method(method);
    }
    add_summaries();
  }

 private:
  using Kind = Edge::Kind;

  bool is_followed(FieldId field) const {
    return !model_.fields[field].open && !program::is_primitive(model_.fields[field].type.view());
  }

  void add_method(MethodId method) {
    const Procedure& procedure = model_.procedures[method];
    // Most registers are never copied, and need no walk.
    std::vector<bool> is_copied(procedure.registers.size());
    for (Pc pc = 0; pc < procedure.code.size(); ++pc)
      for_each_copy({method, pc}, [&](Register from, Definition, Kind) { is_copied[from.index] = true; });
    const std::vector<Register>& parameters = procedure.body().parameters;
    for (std::size_t i = procedure.has_receiver() ? 1 : 0; i < parameters.size(); ++i) {
      if (is_copied[parameters[i].index]) add_uses(flow_.of_parameter(method, i), {method, 0}, parameters[i]);
    }
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      const Register to = written_by(procedure.code[pc]);
      if (add_sources({method, pc}) && to && is_copied[to.index] && pc + 1 < procedure.code.size())
        add_uses(flow_.of({method, pc}), {method, pc + 1}, to);
    }
  }

  /// Those other than registers. False if the instruction gives no null at all.
  bool add_sources(Point point) {
    const Definition here = flow_.of(point);
    const auto add_seed = [&](bool is_seed) {
      if (is_seed) flow_.own_seeds_.push_back(here);
      return is_seed;
    };
    const auto add_access = [&](Edge edge) {
      if (is_followed(model_.link<FieldId>(point))) edges_.push_back(edge);
      return true;
    };
    return match(
        model_.operation(point),
        [&](const program::Constant& op) {
          const auto* number = std::get_if<std::int64_t>(&op.value);
          return add_seed(number != nullptr && *number == 0);
        },
        [&](const program::LoadElement&) { return add_seed(true); },
        [&](const program::LoadField&) { return add_access({model_.link<FieldId>(point).index, here}); },
        [&](const program::StoreField&) { return add_access({here, model_.link<FieldId>(point).index, Kind::Store}); },
        [&](const program::Invoke& op) {
          if (!op.to || program::is_primitive(op.method.signature->result.view())) return false;
          for (const Call::Target& target : model_.calls[model_.link<CallId>(point)].targets)
            edges_.push_back({flow_.result_of(target.callee), here, Kind::Return});
          return true;
        },
        [](const program::Move&) { return true; }, [](const program::Cast&) { return true; },
        [](const auto&) { return false; });
  }

  /// Calls `visit` with each register whose value the instruction passes on, and with where that goes.
  template <class Visit>
  void for_each_copy(Point point, const Visit& visit) const {
    match(
        model_.operation(point), [&](const program::Move& op) { visit(op.from, flow_.of(point), Kind::Local); },
        [&](const program::Cast& op) { visit(op.from, flow_.of(point), Kind::Local); },
        [&](const program::StoreField& op) {
          if (!program::is_primitive(op.field.type.view())) visit(op.from, flow_.of(point), Kind::Local);
        },
        [&](const program::Return& op) {
          if (op.value) visit(op.value, flow_.result_of(point.method), Kind::Local);
        },
        [&](const program::Invoke& op) {
          const std::vector<Symbol>& types = op.method.signature->parameters;
          const std::size_t first = op.arguments.size() - types.size();
          for (const Call::Target& target : model_.calls[model_.link<CallId>(point)].targets) {
            for (std::size_t i = first; i < op.arguments.size(); ++i) {
              if (!program::is_primitive(types[i - first].view()))
                visit(op.arguments[i], flow_.of_parameter(target.callee, i), Kind::Call);
            }
          }
        },
        [](const auto&) {});
  }

  void add_uses(Definition definition, Point start, Register holder) {
    for (const Pc pc : walker_.walk(start, holder)) {
      const Point use{start.method, pc};
      if (dereferenced_by(model_.operation(use)) == holder) continue;
      for_each_copy(use, [&](Register from, Definition to, Kind kind) {
        if (from != holder) return;
        edges_.push_back({definition, to, kind});
        if (kind == Kind::Call) passes_[to].push_back({definition, flow_.of(use)});
      });
    }
  }

  /// Leads each argument to the result of its call, if the callee can return that parameter.
  void add_summaries() {
    std::unordered_map<Definition, std::vector<Definition>> local_sources;
    for (const Edge& edge : edges_) {
      if (edge.kind == Kind::Local) local_sources[edge.to].push_back(edge.from);
    }
    std::vector<bool> is_returned(flow_.count_);
    std::vector<Definition> pending;
    for (const MethodId method : model_.procedures.ids()) pending.push_back(flow_.result_of(method));
    while (!pending.empty()) {
      const Definition returned = pending.back();
      pending.pop_back();
      if (is_returned[returned]) continue;
      is_returned[returned] = true;
      std::ranges::copy(listed_under(local_sources, returned), std::back_inserter(pending));
      for (const Edge& summary : listed_under(passes_, returned)) {
        edges_.push_back(summary);
        local_sources[summary.to].push_back(summary.from);
        if (is_returned[summary.to]) pending.push_back(summary.from);
      }
    }
  }

  NullFlow& flow_;
  const Model& model_;
  NullWalker walker_;
  std::vector<Edge>& edges_;
  /// For each parameter, the edges from its arguments to their calls.
  std::unordered_map<Definition, std::vector<Edge>> passes_;
};

NullFlow::NullFlow(const Model& model) : model_(model), count_(model.fields.size()) {
  for (const Procedure& procedure : model.procedures) {
    starts_.add(static_cast<Definition>(count_));
    count_ += procedure.code.size() + 1 + procedure.body().parameters.size();
  }
  Builder(*this).run();
  sort_and_deduplicate(by_source_);
  by_target_ = by_source_;
  std::ranges::sort(by_target_, {}, &Edge::to);
}

std::vector<NullFlow::Definition> NullFlow::of(MethodId method, Register holder) const {
  const Procedure& procedure = model_.procedures[method];
  if (const std::optional<Pc> only = procedure.definitions.only(holder)) return {of({method, *only})};
  std::vector<Definition> definitions;
  const std::vector<Register>& parameters = procedure.body().parameters;
  if (const auto parameter = std::ranges::find(parameters, holder); parameter != parameters.end())
    definitions.push_back(of_parameter(method, parameter - parameters.begin()));
  for (Pc pc = 0; !procedure.definitions.is_unique(holder) && pc < procedure.code.size(); ++pc) {
    if (written_by(procedure.code[pc]) == holder) definitions.push_back(of({method, pc}));
  }
  return definitions;
}

NullFlow::Spread::Spread(const NullFlow& flow) : flow_(flow), reached_(flow.count_), from_anywhere_(flow.count_) {
  add(flow.own_seeds_);
}

void NullFlow::Spread::add(const std::vector<Definition>& seeds) {
  std::vector<Definition> pending;
  const auto reach = [&](Definition definition, bool from_anywhere) {
    if (from_anywhere ? from_anywhere_[definition] : reached_[definition]) return;
    reached_[definition] = true;
    from_anywhere_[definition] = from_anywhere;
    pending.push_back(definition);
  };
  for (const Definition seed : seeds) reach(seed, true);
  while (!pending.empty()) {
    const Definition from = pending.back();
    pending.pop_back();
    const bool from_anywhere = from_anywhere_[from];
    for (const Edge& edge : std::ranges::equal_range(flow_.by_source_, from, {}, &Edge::from)) {
      if (edge.kind == Edge::Kind::Return && !from_anywhere) continue;
      reach(edge.to, edge.kind == Edge::Kind::Store || (from_anywhere && edge.kind != Edge::Kind::Call));
    }
  }
}

NullFlow::Sources NullFlow::sources_of(std::vector<Definition> definitions) const {
  sort_and_deduplicate(definitions);
  std::unordered_set<Definition> found(definitions.begin(), definitions.end());
  Sources sources;
  for (std::size_t next = 0; next < definitions.size(); ++next) {
    const Definition definition = definitions[next];
    for (const Edge& edge : std::ranges::equal_range(by_target_, definition, {}, &Edge::to)) {
      if (found.insert(edge.from).second) definitions.push_back(edge.from);
    }
    if (definition < model_.fields.size()) continue;
    const MethodId method(std::upper_bound(starts_.begin(), starts_.end(), definition) - starts_.begin() - 1);
    if (definition < result_of(method)) sources.instructions.push_back({method, definition - starts_[method]});
    if (definition > result_of(method)) sources.parameters.emplace_back(method, definition - result_of(method) - 1);
  }
  return sources;
}

}  // namespace hindsight::model
