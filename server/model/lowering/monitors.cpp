#include "model/lowering/monitors.h"

#include "program/operands.h"

namespace hindsight::model {

std::optional<Code> lower_synchronized_method(const Code& code, const program::Class& owner,
                                              const program::Method& method) {
  if (!method.access.has(program::Access::Synchronized)) return std::nullopt;
  const Register monitor(code.body.register_count);
  Code locked = rewrite(code, [&](Pc pc, Rewriter& out) {
    if (std::holds_alternative<program::Return>(code[pc])) out.emit(program::MonitorExit{monitor});
    out.emit(code[pc]);
  });
  ++locked.body.register_count;

  // The entry goes in front of the first instruction, to which a loop may jump back.
  const std::uint32_t line = code.body.code.front().line;
  const program::Operation name =
      method.access.has(program::Access::Static)
          ? program::Operation(program::Constant{monitor, program::ClassLiteral{owner.name}})
          : program::Move{monitor, code.body.parameters.front()};
  const std::vector<program::Instruction> entry{{name, line}, {program::NullCheck{monitor}, line}};
  const auto shift = [&](Pc& pc) { pc += static_cast<Pc>(entry.size()); };
  for (program::Instruction& instruction : locked.body.code) {
    for (Pc* target : program::jump_targets(instruction.operation)) shift(*target);
  }
  for (program::Handler& handler : locked.body.handlers) {
    for (Pc* pc : {&handler.begin, &handler.end, &handler.target}) shift(*pc);
  }
  for (program::LocalName& local : locked.body.locals) shift(local.end);
  locked.body.code.insert(locked.body.code.begin(), entry.begin(), entry.end());
  locked.origins.insert(locked.origins.begin(), entry.size(), code.origins.front());
  return locked;
}

}  // namespace hindsight::model
