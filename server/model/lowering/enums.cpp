#include "model/lowering/enums.h"

#include <algorithm>
#include <set>

#include "model/lowering/registers.h"

namespace hindsight::model {
namespace {

bool is_switch_table(const program::FieldRef& field) {
  return field.name.view().starts_with("$SwitchMap$") || field.name.view().starts_with("$EnumSwitchMapping$");
}

/// Only look-ups in tables use the register.
bool is_only_indexed(const Code& code, Register operand) {
  return std::ranges::all_of(code.body.code, [&](const program::Instruction& instruction) {
    bool used = false;
    for_each_use(instruction.operation, [&](Register holder) { used = used || holder == operand; });
    return !used || std::holds_alternative<program::LoadElement>(instruction.operation);
  });
}

/// Two instructions for the default and for each case, after the `length` that have chosen among them.
void emit_case_numbers(Register to, const auto& table, std::size_t length, Rewriter& out) {
  const auto yield = [&](std::int64_t number) {
    out.emit(program::Constant{to, number});
    out.emit_with_local_jumps(program::Goto{static_cast<Pc>(length + 2 * table.size() + 2)});
  };
  yield(0);
  for (const auto& [constant, number] : table) yield(number);
}

void emit_comparisons(Register to, Register value, const auto& table, Rewriter& out) {
  auto target = static_cast<Pc>(2 * table.size());
  for (const auto& [constant, number] : table) {
    const Register other = out.fresh();
    out.emit(program::LoadField{other, {}, constant});
    out.emit_with_local_jumps(program::Branch{Comparison::Equal, value, other, target += 2});
  }
  emit_case_numbers(to, table, 2 * table.size(), out);
}

}  // namespace

std::optional<Code> EnumLowering::lower(const Code& code, const program::Class& owner) {
  const Definitions definitions(code.body);
  const auto table_in = [&](Register array) -> const SwitchTable* {
    const auto* load = definitions.as<program::LoadField>(array, code.body);
    if (load == nullptr || !is_switch_table(load->field) || !is_only_indexed(code, array)) return nullptr;
    return table_of(load->field);
  };
  // For the index of each look-up of a library's constant, that constant.
  std::map<Register, Register> compared;
  std::set<Register> kept;
  for (const program::Instruction& instruction : code.body.code) {
    const auto* load = std::get_if<program::LoadElement>(&instruction.operation);
    const SwitchTable* table = load != nullptr ? table_in(load->array) : nullptr;
    if (table == nullptr || is_app_enum(table->front().first.owner)) continue;
    const auto* call = definitions.as<program::Invoke>(load->index, code.body);
    if (call != nullptr && call->method.name == "ordinal" && call->arguments.size() == 1 &&
        &instruction > code.body.code.data() && written_by((&instruction - 1)->operation) == load->index &&
        is_only_indexed(code, load->index)) {
      compared[load->index] = call->arguments.front();
    } else {
      kept.insert(load->array);
    }
  }
  // Without `out`, it only tells whether the instruction is one to replace.
  const auto replace = [&](const program::Operation& operation, Rewriter* out) {
    if (const auto* call = std::get_if<program::Invoke>(&operation)) {
      if (!call->to || !compared.contains(call->to)) return lower_call(*call, owner, out);
      if (out != nullptr) out->emit(program::NullCheck{call->arguments.front(), program::NullCheck::Reason::Explicit});
      return true;
    }
    if (const auto* load = std::get_if<program::LoadField>(&operation))
      return table_in(load->to) != nullptr && !kept.contains(load->to);
    const auto* load = std::get_if<program::LoadElement>(&operation);
    const SwitchTable* table = load != nullptr ? table_in(load->array) : nullptr;
    if (table == nullptr || (kept.contains(load->array) && !compared.contains(load->index))) return false;
    if (out == nullptr) return true;
    compared.contains(load->index) ? emit_comparisons(load->to, compared.at(load->index), *table, *out)
                                   : emit_switch(*load, *table, *out);
    return true;
  };
  if (std::ranges::none_of(code.body.code,
                           [&](const auto& instruction) { return replace(instruction.operation, nullptr); })) {
    return std::nullopt;
  }
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    if (!replace(code[pc], &out)) out.emit(code[pc]);
  });
}

void EnumLowering::emit_switch(const program::LoadElement& load, const SwitchTable& table, Rewriter& out) {
  program::Switch choice{load.index};
  for (const auto& [constant, number] : table)
    choice.cases.push_back(
        {ordinals_of(constant.owner).at(constant.name), static_cast<Pc>(2 * choice.cases.size() + 3)});
  out.emit_with_local_jumps(std::move(choice));
  emit_case_numbers(load.to, table, 1, out);
}

bool EnumLowering::is_app_enum(Symbol type) const {
  const program::Class* found = classes_.find(type);
  return found != nullptr && found->superclass == "java.lang.Enum";
}

bool EnumLowering::lower_call(const program::Invoke& call, const program::Class& owner, Rewriter* out) const {
  const auto ordinal_of = [&](Symbol type) {
    return program::FieldRef{type, classes_.program().symbol(kOrdinalField), classes_.program().symbol("int")};
  };
  const std::vector<Register>& arguments = call.arguments;
  if (call.method.owner == "java.lang.Enum" && call.method.name == "<init>" && arguments.size() == 3) {
    if (out != nullptr) out->emit(program::StoreField{arguments[0], ordinal_of(owner.name), arguments[2]});
    if (out != nullptr) out->emit(call);
    return true;
  }
  if (call.dispatch != program::Dispatch::Virtual || !call.to) return false;
  if (call.method.name == "ordinal" && arguments.size() == 1 && is_app_enum(call.method.owner)) {
    if (out != nullptr) out->emit(program::LoadField{call.to, arguments[0], ordinal_of(call.method.owner)});
    return true;
  }
  const bool is_equals = call.method.name == "equals" && arguments.size() == 2 &&
                         call.method.signature->parameters[0] == "java.lang.Object" && is_app_enum(call.method.owner);
  if (is_equals && out != nullptr) {
    out->emit(program::NullCheck{arguments[0], program::NullCheck::Reason::Explicit});
    out->emit_with_local_jumps(program::Branch{Comparison::Equal, arguments[0], arguments[1], 4});
    out->emit(program::Constant{call.to, 0});
    out->emit_with_local_jumps(program::Goto{5});
    out->emit(program::Constant{call.to, 1});
  }
  return is_equals;
}

const EnumLowering::SwitchTable* EnumLowering::table_of(const program::FieldRef& field) {
  const auto [entry, is_new] = tables_.try_emplace(field.owner.str() + "." + field.name.str());
  if (is_new) entry->second = read_table(field);
  return entry->second ? &*entry->second : nullptr;
}

/// Reads the stores `table[Enum.CONSTANT.ordinal()] = number`. Empty if the table is filled in any other way.
std::optional<EnumLowering::SwitchTable> EnumLowering::read_table(const program::FieldRef& field) {
  const std::optional<Code> code = initialiser_of(field.owner);
  if (!code) return std::nullopt;
  const program::Body& body = code->body;
  const Definitions definitions(body);
  const auto is_the_table = [&](Register array) {
    if (const auto* load = definitions.as<program::LoadField>(array, body)) return load->field.name == field.name;
    return std::ranges::any_of(body.code, [&](const program::Instruction& instruction) {
      const auto* store = std::get_if<program::StoreField>(&instruction.operation);
      return store != nullptr && store->from == array && store->field.name == field.name;
    });
  };
  SwitchTable table;
  for (const program::Instruction& instruction : body.code) {
    const auto* store = std::get_if<program::StoreElement>(&instruction.operation);
    if (store == nullptr || !is_the_table(store->array)) continue;
    const auto number = definitions.constant(store->from, body);
    const auto* call = definitions.as<program::Invoke>(store->index, body);
    if (!number || call == nullptr || call->method.name != "ordinal" || call->arguments.empty()) return std::nullopt;
    const auto* constant = definitions.as<program::LoadField>(call->arguments[0], body);
    if (constant == nullptr || constant->object || constant->field.type != constant->field.owner) return std::nullopt;
    const Symbol type = constant->field.owner;
    if (classes_.contains(type) && !ordinals_of(type).contains(constant->field.name)) return std::nullopt;
    if (!table.empty() && table.front().first.owner != type) return std::nullopt;
    table.emplace_back(constant->field, *number);
  }
  return table.empty() ? std::nullopt : std::optional(table);
}

const EnumLowering::Ordinals& EnumLowering::ordinals_of(Symbol type) {
  const auto [entry, is_new] = ordinals_.try_emplace(type);
  const std::optional<Code> code = is_new && is_app_enum(type) ? initialiser_of(type) : std::nullopt;
  if (!code) return entry->second;
  const Definitions definitions(code->body);
  std::map<Register, std::int64_t> constructed;
  for (const program::Instruction& instruction : code->body.code) {
    const auto* call = std::get_if<program::Invoke>(&instruction.operation);
    if (call != nullptr && call->method.name == "<init>" && call->arguments.size() >= 3) {
      if (const auto ordinal = definitions.constant(call->arguments[2], code->body))
        constructed[call->arguments[0]] = *ordinal;
    }
    const auto* store = std::get_if<program::StoreField>(&instruction.operation);
    if (store != nullptr && store->field.type == type && constructed.contains(store->from)) {
      entry->second[store->field.name] = static_cast<std::int32_t>(constructed.at(store->from));
    }
  }
  return entry->second;
}

std::optional<Code> EnumLowering::initialiser_of(Symbol type) const {
  const program::Class* owner = classes_.find(type);
  const program::Method* initialiser = owner != nullptr ? static_initialiser(*owner) : nullptr;
  return initialiser != nullptr ? std::optional(split_registers(Code(initialiser->decode()))) : std::nullopt;
}

}  // namespace hindsight::model
