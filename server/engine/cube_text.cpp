#include "engine/cube_text.h"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/printing.h"
#include "logic/terms.h"
#include "model/naming.h"

namespace hindsight::engine {
namespace {

const char* sign_of(Comparison comparison) {
  static constexpr std::array kSigns{"==", "!=", "<", "<=", ">", ">="};
  return kSigns.at(static_cast<std::size_t>(comparison));
}

const char* sign_of(Operator op) {
  static constexpr std::array kSigns{"+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>", "<=>"};
  return kSigns.at(static_cast<std::size_t>(op));
}

}  // namespace

CubeText::CubeText(const model::System& system, const Cube& cube, MethodId method)
    : system_(system), model_(system.model()), cube_(cube), method_(method), names_(cube.variables.size()) {
  for (const logic::Binding& binding : cube.bindings) {
    if (binding.place >= kReturned) continue;
    const Symbol local = model_.procedures[method].local_name(Register(binding.place));
    if (local) name_variable(binding.content.term, local.str());
  }
  for (const logic::Cell& cell : cube.cells) {
    const model::Field& field = model_.fields[cell.field];
    if (!field.synthetic && cell.field != logic::kElement) name_variable(cell.content.term, model::source_name(field));
  }
  const std::vector<int> uses = logic::occurrences(cube);
  for (const bool used : {true, false}) {
    for (std::size_t i = 0; i < uses.size(); ++i) {
      if ((uses[i] > 0) == used) name_variable(Term::variable(i), stem_of(cube.variables[i]));
    }
  }
}

void CubeText::name_variable(Term term, const std::string& stem) {
  if (!term.is_variable() || !names_[term.value].empty()) return;
  const int count = ++stems_[stem];
  names_[term.value] = count == 1 ? stem : stem + std::to_string(count);
}

std::string CubeText::stem_of(const Domain& domain) const {
  if (domain.sites != nullptr && (!domain.foreign || domain.foreign == system_.vocabulary().object_type())) {
    const Symbol type = model_.sites[SiteId(*domain.sites->begin())].type;
    const auto is_alike = [&](std::uint32_t site) { return model_.sites[SiteId(site)].type == type; };
    return std::ranges::all_of(*domain.sites, is_alike) ? model::variable_name(model_, type) : "object";
  }
  return domain.foreign ? model::variable_name(model_, system_.vocabulary().members(domain.foreign).front()) : "value";
}

std::string CubeText::text(Term term, logic::Sort sort) const {
  switch (term.kind) {
    case Term::Kind::Any: return "_";
    case Term::Kind::Variable: return names_[term.value];
    case Term::Kind::Slot: return fmt::format("x{}", term.value);
    case Term::Kind::Text:
      return logic::to_text(logic::Value(system_.vocabulary().spelling(term).str()), logic::History());
    case Term::Kind::Integer: break;
  }
  if (sort == logic::Sort::Boolean) return term.value != 0 ? "true" : "false";
  return sort == logic::Sort::Number || term.value != 0 ? std::to_string(term.value) : "null";
}

std::string CubeText::text(const logic::Condition& condition) const {
  const bool numeric = condition.left.is_variable() && !cube_.variables[condition.left.value].has_objects();
  const logic::Sort sort = numeric ? logic::Sort::Number : logic::Sort::Any;
  return fmt::format("{} {} {}", text(condition.left, sort), sign_of(condition.comparison),
                     text(condition.right, sort));
}

std::string CubeText::call_text(logic::MessageKind kind, logic::NameId name,
                                const std::vector<logic::Shape::Test>& tests, const std::vector<Term>& slots,
                                bool more) const {
  std::vector<std::string> arguments;
  for (std::size_t slot = logic::kFirstArgumentSlot; slot < slots.size(); ++slot)
    arguments.push_back(text(slots[slot], tests[slot].sort));
  if (more) arguments.emplace_back("...");
  const TypeId type = tests[logic::kReceiverSlot].type;
  const std::string type_name = type ? model::short_name(model_, system_.vocabulary().members(type).front()) : "_";
  const std::string receiver = slots[logic::kReceiverSlot].is_any() ? type_name : text(slots[logic::kReceiverSlot]);
  const Symbol method = system_.vocabulary().spelling(name);
  const Term result = kind == logic::MessageKind::Callback ? Term::any() : slots[logic::kResultSlot];
  return fmt::format(
      "{} {}{}({})", logic::keyword(kind), result.is_any() ? "" : text(result, tests[logic::kResultSlot].sort) + " = ",
      method == logic::kConstructor ? "new " + type_name : receiver + "." + method.str(), fmt::join(arguments, ", "));
}

std::string CubeText::text(const logic::Pattern& pattern) const {
  return call_text(pattern.shape->kind, pattern.shape->name, pattern.shape->tests, pattern.slots,
                   pattern.shape->more_arguments);
}

std::string CubeText::message(const logic::SymbolicMessage& message) const {
  return call_text(message.kind, message.form->name, message.form->slots, message.slots, false);
}

std::vector<std::string> CubeText::formula(const std::vector<logic::Atom>& atoms) const {
  std::vector<std::string> conjuncts;
  for (const logic::Atom& atom : atoms) {
    if (atom.seen) {
      conjuncts.push_back(atom.unseen ? text(atom.unseen) + " not since " + text(atom.seen)
                                      : "once " + text(atom.seen));
      continue;
    }
    logic::Pattern forbidden = atom.unseen;
    std::vector<std::string> variables;
    std::string exceptions;
    for (const logic::Condition& condition : atom.unless) {
      for (const Term side : {condition.left, condition.right}) {
        if (side.kind == Term::Kind::Slot && std::exchange(forbidden.slots[side.value], side) != side)
          variables.push_back(text(side));
      }
      exceptions += " or " + text(condition);
    }
    conjuncts.push_back((variables.empty() ? "" : fmt::format("forall ({}) ", fmt::join(variables, ", "))) + "never " +
                        text(forbidden) + exceptions);
  }
  return conjuncts;
}

std::string CubeText::instance(const logic::Rule& rule, const logic::Implication& implication,
                               const logic::SymbolicMessage& message) const {
  logic::Rule renamed = rule;
  for (const logic::RuleVariableId variable : rule.variables.ids()) {
    if (const auto slot = implication.variables[variable.index].slot) {
      renamed.variables[variable].name = text(message.slots[*slot], message.form->slots[*slot].sort);
    }
  }
  return logic::to_text(renamed.formula, renamed);
}

void CubeText::add_domain_facts(std::size_t variable, std::vector<std::string>& facts) const {
  const Domain& domain = cube_.variables[variable];
  const std::string& name = names_[variable];
  if (domain.held) facts.push_back("the framework holds " + name);
  if (domain.has_objects()) {
    const auto holds_it = [&](const logic::Cell& cell) { return cell.content.term == Term::variable(variable); };
    if (!domain.has_integers() && std::ranges::any_of(cube_.cells, holds_it)) facts.push_back(name + " != null");
    return;
  }
  if (domain.low > logic::kInts.low) facts.push_back(fmt::format("{} >= {}", name, domain.low));
  if (domain.high < logic::kInts.high) facts.push_back(fmt::format("{} <= {}", name, domain.high));
}

std::vector<std::string> CubeText::heap() const {
  std::vector<std::string> facts;
  for (const logic::Binding& binding : cube_.bindings) {
    if (binding.place >= kReturned) continue;
    const std::string holder = model::source_name(model_, method_, Register(binding.place));
    const std::string value =
        text(binding.content.term, model::sort_of(model_.procedures[method_].registers[Register(binding.place)].type));
    if (!holder.empty() && holder != value) facts.push_back(holder + " == " + value);
  }
  for (const logic::Cell& cell : cube_.cells) {
    const model::Field& field = model_.fields[cell.field];
    const std::string base = cell.base.is_any() ? model::short_name(model_, field.owner) : text(cell.base);
    facts.push_back(fmt::format("{}{} == {}", base,
                                cell.field == logic::kElement ? "[_]" : "." + model::source_name(field),
                                text(cell.content.term, model::sort_of(field.type))));
  }
  for (const logic::Condition& condition : cube_.conditions) facts.push_back(text(condition));
  for (const logic::Equation& e : cube_.equations) {
    const logic::Sort number = logic::Sort::Number;
    facts.push_back(fmt::format("{} == {} {} {}", text(e.result, number), text(e.left, number), sign_of(e.op),
                                text(e.right, number)));
  }
  for (std::size_t variable = 0; variable < names_.size(); ++variable) add_domain_facts(variable, facts);
  return facts;
}

}  // namespace hindsight::engine
