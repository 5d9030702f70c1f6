#pragma once

// The functions that make scopes, and that start, wait for and cancel coroutines.

#include <span>

#include "model/coroutines/operands.h"

namespace hindsight::model::coroutines {

/// How calls of some library functions are spelled out.
struct Lowering {
  /// The start of the name of the class that the call names.
  std::string_view owner;
  /// With a space before and after each.
  std::string_view names;
  /// The fewest operands that `write` needs.
  std::size_t operands;
  /// Writes the code, and gives the register of the result, if there is one.
  Register (*write)(Site& site, Operands& operands, Assembler& code);
  /// Tells it from its overloads, if need be.
  bool (*applies)(const Operands& operands) = nullptr;
};

std::span<const Lowering> builder_lowerings();

/// What a coroutine does first, given itself and the value that was captured for it. Gives a suspending call's result.
using CoroutineBody = std::function<Register(Assembler& code, Register job, Register captured)>;

/// The body that calls the captured block with its scope.
CoroutineBody block_in(Site& site);

/// Starts a coroutine in the default way, and gives its job.
Register launch_in(Site& site, const Operands& operands, Assembler& code, Register scope, Register captured,
                   const CoroutineBody& body);

}  // namespace hindsight::model::coroutines
