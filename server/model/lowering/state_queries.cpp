#include "model/lowering/state_queries.h"

#include <algorithm>
#include <map>
#include <set>

#include "model/lowering/registers.h"

namespace hindsight::model {
namespace {

bool is_state_query(const program::Invoke& call, const AppClasses& classes, const Conventions& conventions) {
  if (!call.to || program::is_primitive(call.method.signature->result.view())) return false;
  const Symbol owner = conventions.symbolic_owner(call.method);
  return owner && !classes.overrides(owner, call.method.name);
}

/// An instruction that asks whether a state is one of these.
struct StateTest {
  Register state;
  std::vector<Symbol> names;
};

class StateTests {
 public:
  StateTests(const Code& code, const Conventions& conventions)
      : code_(code), conventions_(conventions), definitions_(code.body) {}

  /// Empty if the query's answer has any other use.
  std::optional<std::map<Pc, StateTest>> of(const program::Invoke& query) const {
    if (!definitions_.is_unique(query.to)) return std::nullopt;
    std::map<Pc, StateTest> tests;
    for (Pc pc = 0; pc < code_.size(); ++pc) {
      std::vector<Register> operands;
      for_each_use(code_[pc], [&](Register holder) { operands.push_back(holder); });
      if (std::ranges::count(operands, query.to) == 0 || std::holds_alternative<program::NullCheck>(code_[pc]))
        continue;
      std::vector<Symbol> names = names_in(code_[pc], operands, query);
      if (names.empty()) return std::nullopt;
      tests[pc] = {query.to, std::move(names)};
    }
    return tests;
  }

 private:
  std::vector<Symbol> names_in(const program::Operation& operation, const std::vector<Register>& operands,
                               const program::Invoke& query) const {
    if (operands.size() != 2) return {};
    const bool state_is_first = operands.front() == query.to;
    const auto* constant = definitions_.as<program::LoadField>(operands[state_is_first ? 1 : 0], code_.body);
    if (constant == nullptr || constant->object || constant->field.owner != query.method.signature->result) return {};
    if (std::holds_alternative<program::Branch>(operation)) return {constant->field.name};
    const auto* call = std::get_if<program::Invoke>(&operation);
    if (call == nullptr || !call->to || call->dispatch != program::Dispatch::Virtual) return {};
    if (call->method.name == "equals") return {constant->field.name};
    return state_is_first ? conventions_.ascending_from(call->method, constant->field.name) : std::vector<Symbol>();
  }

  const Code& code_;
  const Conventions& conventions_;
  Definitions definitions_;
};

void emit_state_test(const program::Operation& operation, const StateTest& test, Rewriter& out) {
  const auto compare_with = [&](Symbol name, Comparison comparison, Pc target) {
    const Register text = out.fresh();
    out.emit(program::Constant{text, name});
    return program::Branch{comparison, test.state, text, target};
  };
  if (const auto* branch = std::get_if<program::Branch>(&operation))
    return out.emit(compare_with(test.names.front(), branch->comparison, branch->target));
  const Register answer = written_by(operation);
  const auto yes = static_cast<Pc>(2 * test.names.size() + 2);
  for (const Symbol name : test.names) out.emit_with_local_jumps(compare_with(name, Comparison::Equal, yes));
  out.emit(program::Constant{answer, 0});
  out.emit_with_local_jumps(program::Goto{yes + 1});
  out.emit(program::Constant{answer, 1});
}

}  // namespace

std::optional<Code> lower_state_queries(const Code& code, const AppClasses& classes, const Conventions& conventions) {
  std::set<Pc> queries;
  std::map<Pc, StateTest> tests;
  for (Pc pc = 0; pc < code.size(); ++pc) {
    const auto* call = std::get_if<program::Invoke>(&code[pc]);
    if (call == nullptr || !is_state_query(*call, classes, conventions)) continue;
    if (auto found = StateTests(code, conventions).of(*call)) {
      queries.insert(pc);
      tests.merge(*found);
    }
  }
  if (queries.empty()) return std::nullopt;
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    if (tests.contains(pc)) return emit_state_test(code[pc], tests.at(pc), out);
    if (!queries.contains(pc)) return out.emit(code[pc]);
    auto call = std::get<program::Invoke>(code[pc]);
    call.method.signature =
        classes.program().signature(call.method.signature->parameters, classes.program().symbol("java.lang.String"));
    out.emit(std::move(call));
  });
}

}  // namespace hindsight::model
