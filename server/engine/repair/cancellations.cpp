#include <algorithm>
#include <map>
#include <ranges>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/repair/candidates.h"
#include "engine/repair/spelling.h"
#include "logic/printing.h"
#include "model/naming.h"
#include "support/overloaded.h"

namespace hindsight::engine {
namespace {

/// A value for a variable of a cancellation: a field of the object that is torn down, or with none, that object.
struct Operand {
  FieldId field;
  logic::ObjectId object;
};
using Operands = std::map<logic::RuleVariableId, Operand>;

/// Tries each cancellation, on what the receiver's fields hold, at the start of one teardown callback.
class Canceller {
 public:
  Canceller(const Fault& fault, std::size_t teardown)
      : fault_(fault),
        model_(fault.model()),
        teardown_(teardown),
        callback_(fault.history.messages[teardown]),
        screen_(std::get<logic::ObjectId>(*callback_.receiver)) {}

  std::optional<Repair> find() {
    if (!fault_.facts.sites[screen_]) return std::nullopt;
    for (const logic::Trait* trait : traits_advising(fault_.system, Advice::Cancellation)) {
      rule_ = &trait->rule;
      for (const logic::MessagePattern& pattern : trait->messages) {
        pattern_ = &pattern;
        slots_ = pattern.arguments;
        slots_.insert(slots_.begin(), pattern.receiver);
        if (std::optional<Repair> repair = fill(0, {})) return repair;
      }
    }
    return std::nullopt;
  }

 private:
  Symbol screen_type() const { return model_.sites[fault_.facts.sites[screen_]].type; }

  std::optional<Repair> fill(std::size_t slot, Operands operands) const {
    if (slot == slots_.size()) return stops_witness(operands) ? compile(operands) : std::nullopt;
    const auto* variable = std::get_if<logic::RuleVariableId>(&slots_[slot]);
    if (variable == nullptr) return fill(slot + 1, operands);
    std::vector<Operand> choices{{{}, screen_}};
    for (const RunFacts::Holding& holding : fault_.facts.holdings) {
      if (holding.holder == screen_) choices.push_back({holding.field, holding.held});
    }
    for (const Operand& choice : choices) {
      if (!fault_.fits(choice.field ? model_.fields[choice.field].type : screen_type(), *rule_, *variable)) continue;
      operands[*variable] = choice;
      if (std::optional<Repair> repair = fill(slot + 1, operands)) return repair;
    }
    return std::nullopt;
  }

  static logic::Value value_in(const logic::Argument& slot, const Operands& operands) {
    return match(
        slot, [&](logic::RuleVariableId variable) { return logic::Value(operands.at(variable).object); },
        [](logic::Wildcard) { return logic::Value(); }, [](const auto& literal) { return logic::Value(literal); });
  }

  bool stops_witness(const Operands& operands) const {
    logic::Message call{.kind = logic::MessageKind::Callin,
                        .method = pattern_->method,
                        .receiver = value_in(pattern_->receiver, operands)};
    for (const logic::Argument& argument : pattern_->arguments) call.arguments.push_back(value_in(argument, operands));
    logic::History variant = fault_.history;
    variant.messages.insert(variant.messages.begin() + static_cast<std::ptrdiff_t>(teardown_) + 1, std::move(call));
    return fault_.is_excluded_in(variant);
  }

  /// The class that declares all the fields, whose code is sure to see them.
  const program::Class* home_of(const Operands& operands) const {
    Symbol home;
    for (const Operand& operand : std::views::values(operands)) {
      if (!operand.field) continue;
      const model::Field& field = model_.fields[operand.field];
      if (field.synthetic || (home && home != field.owner)) return nullptr;
      home = field.owner;
    }
    return model_.classes.find(home ? home : screen_type());
  }

  std::vector<FieldId> nullable_fields(const Operands& operands, const program::Class& home) const {
    std::vector<FieldId> found;
    for (const Operand& operand : std::views::values(operands)) {
      if (!operand.field || model_.fields[operand.field].is_final) continue;
      const model::Field& field = model_.fields[operand.field];
      const auto stores_null = [&](Point write) { return fault_.system.may_store_null(write); };
      if (is_kotlin(home) || field.may_be_unset || std::ranges::any_of(field.writes, stores_null))
        found.push_back(operand.field);
    }
    return found;
  }

  std::string spell_slot(const logic::Argument& slot, const Operands& operands) const {
    const auto* variable = std::get_if<logic::RuleVariableId>(&slot);
    if (variable == nullptr) return logic::to_text(slot, *rule_);
    const FieldId field = operands.at(*variable).field;
    return field ? model::source_name(model_.fields[field]) : "this";
  }

  /// Kotlin does not narrow the type of a `var` that was tested, so it takes the value with `?.`.
  std::string spell(const Operands& operands, const std::vector<FieldId>& nullable, const program::Class& home) const {
    std::vector<std::string> words;
    for (const logic::Argument& slot : slots_) words.push_back(spell_slot(slot, operands));
    std::string dot = ".";
    std::vector<std::string> tests;
    std::vector<std::string> taken;
    for (const FieldId field : nullable) {
      const std::string name = model::source_name(model_.fields[field]);
      if (!is_kotlin(home) || is_lateinit(model_, field)) {
        tests.push_back(spell_null_test(model_, field, false));
      } else if (name == words.front()) {
        dot = "?.";
      } else {
        taken.push_back(name);
      }
    }
    std::string code = fmt::format("{}{}({})", words.front() == "this" ? "" : words.front() + dot, pattern_->method,
                                   fmt::join(words.begin() + 1, words.end(), ", "));
    for (const std::string& name : taken) code = fmt::format("{0}?.let {{ {0} -> {1} }}", name, code);
    return tests.empty() ? code : fmt::format("if ({}) {}", fmt::join(tests, " && "), code);
  }

  Access access_to(FieldId id, const program::Class& home) const {
    if (!id) return {0, {}, home.name};
    const model::Field& field = model_.fields[id];
    return {0, {{field.owner, field.name, field.type}}, field.type};
  }

  void emit_call(Patch& patch, const Operands& operands, std::span<const FieldId> nullable,
                 const program::Class& home) const {
    if (!nullable.empty()) {
      return patch.when(patch.load(access_to(nullable.front(), home)), Comparison::NotEqual,
                        [&] { emit_call(patch, operands, nullable.subspan(1), home); });
    }
    std::vector<Register> registers;
    for (const logic::Argument& slot : slots_) {
      registers.push_back(match(
          slot,
          [&](logic::RuleVariableId variable) { return patch.load(access_to(operands.at(variable).field, home)); },
          [&](bool truth) { return patch.constant(truth ? 1 : 0); },
          [&](std::int64_t number) { return patch.constant(number); }, [&](const auto&) { return patch.constant(0); }));
    }
    const FieldId receiver = operands.at(std::get<logic::RuleVariableId>(pattern_->receiver)).field;
    patch.call(*pattern_, *rule_, access_to(receiver, home).type, std::move(registers));
  }

  /// An override that only calls `super`, on the given line.
  program::Method blank_override(const program::Class& home, int line) const {
    const program::Program& program = model_.app->program;
    const program::MethodRef inherited{home.superclass, program.symbol(callback_.method),
                                       program.signature({}, program.symbol("void"))};
    const Register self(0);
    const auto number = static_cast<std::uint32_t>(line);
    program::Body body{
        1,
        {self},
        {{program::Invoke{{}, program::Dispatch::Direct, inherited, {self}}, number}, {program::Return{}, number}}};
    return {inherited.name, inherited.signature, {program::Access::Public}, [body = std::move(body)] {
              return program::Body(body);
            }};
  }

  std::optional<Repair> compile(const Operands& operands) const {
    const program::Class* home = home_of(operands);
    if (home == nullptr || model::is_anonymous(*home)) return std::nullopt;
    const auto declared = [&](std::string_view name, bool is_bare) {
      const auto found = std::ranges::find_if(home->methods, [&](const program::Method& method) {
        return method.name == name && method.decode && (!is_bare || method.signature->parameters.empty());
      });
      return found != home->methods.end() ? &*found : nullptr;
    };
    const program::Method* own = declared(callback_.method, true);
    const program::Method* anchor = own != nullptr ? own : declared(logic::kConstructor, false);
    if (anchor == nullptr) return std::nullopt;

    const std::vector<FieldId> nullable = nullable_fields(operands, *home);
    Fix fix{.edit = own != nullptr ? Fix::Edit::Insert : Fix::Edit::Override,
            .location = model_.locate({model_.declared.at(anchor), 0}),
            .code = spell(operands, nullable, *home),
            .subject = own != nullptr ? "" : callback_.method};
    fix.text = fmt::format("add `{}` to {}`{}`", fix.code, own != nullptr ? "" : "a new ", callback_.method);

    program::Class changed = *home;
    program::Method& method = own != nullptr ? changed.methods[own - home->methods.data()]
                                             : changed.methods.emplace_back(blank_override(*home, fix.location.line));
    Patch patch(fault_.system, method.decode());
    emit_call(patch, operands, nullable, *home);
    method.decode = [body = std::move(patch).insert_before({own != nullptr ? 0U : 1U})] { return body; };
    return Repair{std::move(fix), {std::move(changed)}};
  }

  const Fault& fault_;
  const model::Model& model_;
  std::size_t teardown_;
  const logic::Message& callback_;
  logic::ObjectId screen_;
  /// The cancellation that is being tried, and its receiver and arguments.
  const logic::Rule* rule_ = nullptr;
  const logic::MessagePattern* pattern_ = nullptr;
  std::vector<logic::Argument> slots_;
};

}  // namespace

std::vector<Repair> cancel_work(const Fault& fault) {
  const std::vector<std::size_t> failing = open_callbacks(fault.history, fault.facts.failing_thread);
  if (failing.empty()) return {};
  // The latest callback that is early enough takes least from the work. One after the null is too late.
  const std::size_t end = std::min(failing.front(), fault.facts.null_written_after.value_or(failing.front()) + 1);
  std::vector<Repair> found;
  for (std::size_t position = end; position-- > 0;) {
    if (!fault.adviser.holds(Advice::Teardown, position)) continue;
    if (std::optional<Repair> repair = Canceller(fault, position).find()) found.push_back(std::move(*repair));
  }
  return found;
}

}  // namespace hindsight::engine
