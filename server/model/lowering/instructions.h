#pragma once

// What each instruction reads and writes, and where control can go from it.

#include <type_traits>
#include <variant>

#include "program/ir.h"

namespace hindsight::model {

using program::Pc;
using program::Register;

/// Calls `visit` with each register that the operation reads. `SomeOperation` may be const.
template <class SomeOperation, class Visit>
void for_each_use(SomeOperation& operation, const Visit& visit) {
  const auto use = [&](auto& holder) {
    if (holder) visit(holder);
  };
  std::visit(
      [&](auto& op) {
        using Op = std::remove_cvref_t<decltype(op)>;
        if constexpr (requires { op.left; }) use(op.left), use(op.right);
        if constexpr (requires { op.object; }) use(op.object);
        if constexpr (requires { op.array; }) use(op.array);
        if constexpr (requires { op.index; }) use(op.index);
        if constexpr (requires { op.from; }) use(op.from);
        if constexpr (std::is_same_v<Op, program::NewArray>) use(op.length);
        if constexpr (std::is_same_v<Op, program::Switch>) use(op.on);
        if constexpr (std::is_same_v<Op, program::MonitorExit>) use(op.monitor);
        if constexpr (std::is_same_v<Op, program::Return>) use(op.value);
        if constexpr (std::is_same_v<Op, program::Throw>) use(op.exception);
        if constexpr (std::is_same_v<Op, program::Invoke>) {
          for (auto& argument : op.arguments) use(argument);
        }
      },
      operation);
}

/// The register that the operation writes, if any.
Register written_by(const program::Operation& operation);
void set_written(program::Operation& operation, Register to);

/// The register that must not be null, if any.
Register dereferenced_by(const program::Operation& operation);

/// Includes the instructions that can start a static initialiser.
bool may_throw(const program::Operation& operation);

template <class Visit>
void for_each_successor(const program::Body& body, Pc pc, const Visit& visit) {
  const program::Operation& operation = body.code[pc].operation;
  if (const auto* jump = std::get_if<program::Goto>(&operation)) return visit(jump->target);
  if (std::holds_alternative<program::Return>(operation) || std::holds_alternative<program::Throw>(operation)) return;
  if (pc + 1 < body.code.size()) visit(pc + 1);
  if (const auto* branch = std::get_if<program::Branch>(&operation)) visit(branch->target);
  if (const auto* choice = std::get_if<program::Switch>(&operation)) {
    for (const program::Switch::Case& one : choice->cases) visit(one.target);
  }
}

/// In the order in which they are tried, up to the first that catches everything.
template <class Visit>
void for_each_handler(const program::Body& body, Pc pc, const Visit& visit) {
  if (body.handlers.empty() || !may_throw(body.code[pc].operation)) return;
  for (const program::Handler& handler : body.handlers) {
    if (pc < handler.begin || pc >= handler.end) continue;
    visit(handler);
    if (!handler.type) return;
  }
}

}  // namespace hindsight::model
