#include "engine/explanation.h"

#include <algorithm>
#include <map>

#include "engine/cube_text.h"
#include "engine/proof.h"
#include "engine/search/region.h"
#include "logic/terms.h"
#include "model/naming.h"

namespace hindsight::engine {
namespace {

/// A step of the map that is a message, done again to get at its values.
struct Exchange {
  Draft draft;
  logic::SymbolicMessage message;
  Point point;
};

bool sends(const Transition& transition, logic::MessageKind kind) {
  switch (transition.move) {
    case Move::Complete:
    case Move::CallOut:
    case Move::Fail: return kind == logic::MessageKind::Callin;
    case Move::Enter: return kind == logic::MessageKind::Callback;
    case Move::Leave:
    case Move::RunOut: return kind == logic::MessageKind::CallbackReturn;
    case Move::Imply: return kind != logic::MessageKind::Callin;
    case Move::Stub: return kind == transition.kind;
    default: return false;
  }
}

class Explainer {
 public:
  explicit Explainer(const Inquiry& inquiry)
      : inquiry_(inquiry), system_(inquiry.system()), model_(system_.model()), map_(inquiry.map()) {}

  std::vector<ProofState> states(std::size_t limit) const {
    std::vector<ProofState> states;
    std::map<NodeId, std::size_t> indices;
    for (const NodeId id : map_.nodes.ids()) {
      const Node& node = map_.nodes[id];
      if (node.position.kind == Position::Kind::Framework && node.status != Node::Status::Open &&
          indices.size() < limit) {
        indices.emplace(id, indices.size());
      }
    }
    const auto index_of = [&](NodeId id) {
      return indices.contains(id) ? std::optional(indices.at(id)) : std::nullopt;
    };
    for (const auto& [id, index] : indices) {
      const Node& node = map_.nodes[id];
      NodeId next = later(id);
      while (next && map_.nodes[next].position.kind != Position::Kind::Framework) next = later(next);
      const EntryId entry = node.waiting ? EntryId() : transition_from(node).entry;
      const MethodId method = entry ? system_.entry(entry).method : MethodId();
      states.push_back({.disjunct = disjunct(id),
                        .callback = entry          ? entry_name(system_.entry(entry))
                                    : node.waiting ? "another thread"
                                                   : "any callback",
                        .location = method ? model_.locate({method, 0}) : inquiry_.goal().assertion.location,
                        .next = index_of(next),
                        .covered_by = index_of(node.covered_by)});
    }
    return states;
  }

  std::vector<Disjunct> line(const std::string& file, int line, std::size_t limit) const {
    std::map<MethodId, std::optional<Pc>> starts;
    std::vector<const State*> shown;
    std::vector<Disjunct> found;
    for (const NodeId id : map_.nodes.ids()) {
      const Node& node = map_.nodes[id];
      const Position& position = node.position;
      if (!position.is_in_code() || node.status != Node::Status::Expanded || found.size() == limit) continue;
      const auto [start, is_new] = starts.try_emplace(position.point.method);
      if (is_new) start->second = start_of_line(start->first, file, line);
      if (!start->second || std::ranges::count(shown, node.state) > 0) continue;
      if ((position.kind == Position::Kind::Before && position.point.pc == start->second) ||
          std::ranges::count(Region(inquiry_.semantics(), position, *node.state).passed(), *start->second) > 0) {
        shown.push_back(node.state);
        found.push_back(disjunct(id));
      }
    }
    return found;
  }

  std::vector<Instantiation> instantiations(const std::string& name, std::size_t limit) const {
    std::vector<Instantiation> found;
    const auto& rules = inquiry_.semantics().precision.rules;
    const auto rule = std::ranges::find_if(rules, [&](RuleId id) { return system_.rules()[id].name == name; });
    if (rule == rules.end()) return found;
    const logic::Implication& implication = system_.implication(*rule);
    const logic::Shape& target = *implication.target.unseen.shape;
    for (const Node& node : map_.nodes) {
      if (found.size() == limit) break;
      std::optional<Exchange> exchange =
          node.status == Node::Status::Expanded ? exchange_from(node, target.kind) : std::nullopt;
      if (!exchange || !logic::may_have_shape(target.kind, *exchange->message.form, target, system_.vocabulary()))
        continue;
      const CubeText text(system_, exchange->draft.cube(), node.position.point.method);
      std::vector<logic::Atom> after = map_.nodes[node.next].state->cube.atoms;
      for (logic::Atom& atom : after)
        logic::for_each_term_of_atom(atom, [&](Term& term) { term = exchange->draft.resolve(term); });
      found.push_back(
          {.rule = name,
           .message = text.message(exchange->message),
           .location = exchange->point.method ? model_.locate(exchange->point) : inquiry_.goal().assertion.location,
           .formula = text.instance(system_.rules()[*rule], implication, exchange->message),
           .before_quotienting = text.formula(after),
           .after_quotienting = text.formula(exchange->draft.cube().atoms)});
    }
    return found;
  }

 private:
  /// One step towards the goal. It passes over a callee's summary, and from inside one goes to its first caller.
  NodeId later(NodeId id) const {
    const Node& node = map_.nodes[id];
    if (node.waiting) return node.waiting;
    const Context& context = map_.contexts[node.context];
    return node.next || !context.exit ? node.next : context.waiting.front();
  }

  Transition transition_from(const Node& node) const {
    const Node& next = map_.nodes[node.next];
    return transitions_to(inquiry_.semantics(), map_.situation(inquiry_.goal(), next), *next.state)[node.transition];
  }

  std::string entry_name(const model::Entry& entry) const {
    if (entry.method) return model::short_name(model_, entry.method);
    return model::short_name(model_, entry.declared_by) + "." + system_.vocabulary().spelling(entry.form.name).str();
  }

  std::optional<Exchange> exchange_from(const Node& node, logic::MessageKind kind) const {
    if (!node.next || node.waiting) return std::nullopt;
    using enum Position::Kind;
    const Position::Kind from = node.position.kind;
    const Position::Kind to = map_.nodes[node.next].position.kind;
    const bool at_call = from == Before && node.state != map_.nodes[node.next].state &&
                         std::holds_alternative<program::Invoke>(model_.operation(node.position.point));
    if (!at_call && from != Framework && from != BeforeEntry && from != InCallin && to != Framework && to != AfterEntry)
      return std::nullopt;
    Transition transition = transition_from(node);
    if (!transition.draft || !sends(transition, kind) ||
        (!at_call && !transition.entry && transition.move != Move::Stub))
      return std::nullopt;
    const model::Entry* entry = transition.entry ? &system_.entry(transition.entry) : nullptr;
    const bool stubbed = transition.move == Move::Stub;
    const logic::MessageForm& form = stubbed            ? *transition.example
                                     : entry != nullptr ? entry->form
                                                        : model_.calls[model_.link<CallId>(node.position.point)].form;
    if (transition.values.size() != form.slots.size() ||
        (entry != nullptr && entry->kind != model::Entry::Kind::Callback))
      return std::nullopt;
    for (Term& value : transition.values) value = transition.draft->resolve(value);
    return Exchange{std::move(*transition.draft),
                    {kind, &form, transition.values},
                    entry != nullptr ? Point{entry->method, 0} : node.position.point};
  }

  Disjunct disjunct(NodeId id) const {
    const Node& node = map_.nodes[id];
    const CubeText text(system_, node.state->cube, node.position.point.method);
    Disjunct found{.heap = text.heap(), .formula = text.formula(node.state->cube.atoms)};
    for (; id; id = later(id)) {
      for (const logic::MessageKind kind :
           {logic::MessageKind::Callback, logic::MessageKind::Callin, logic::MessageKind::CallbackReturn}) {
        if (const std::optional<Exchange> exchange = exchange_from(map_.nodes[id], kind)) {
          found.messages.push_back(CubeText(system_, exchange->draft.cube(), map_.nodes[id].position.point.method)
                                       .message(exchange->message));
        }
      }
    }
    return found;
  }

  std::optional<Pc> start_of_line(MethodId method, const std::string& file, int line) const {
    const model::Procedure& procedure = model_.procedures[method];
    if (program::source_path(*procedure.owner) != file) return std::nullopt;
    const auto first =
        std::ranges::find(procedure.body().code, static_cast<std::uint32_t>(line), &program::Instruction::line);
    return first == procedure.body().code.end() ? std::nullopt
                                                : std::optional<Pc>(first - procedure.body().code.begin());
  }

  const Inquiry& inquiry_;
  const model::System& system_;
  const model::Model& model_;
  const InvariantMap& map_;
};

}  // namespace

std::vector<ProofState> explain_states(const Proof& proof, std::size_t limit) {
  return proof.read([&](const Inquiry& inquiry) { return Explainer(inquiry).states(limit); });
}

std::vector<Disjunct> explain_line(const Proof& proof, const std::string& file, int line, std::size_t limit) {
  return proof.read([&](const Inquiry& inquiry) { return Explainer(inquiry).line(file, line, limit); });
}

std::vector<Instantiation> explain_rule(const Proof& proof, const std::string& rule, std::size_t limit) {
  return proof.read([&](const Inquiry& inquiry) { return Explainer(inquiry).instantiations(rule, limit); });
}

}  // namespace hindsight::engine
