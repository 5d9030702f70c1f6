#include "model/lowering/nested_calls.h"

#include <algorithm>
#include <map>

#include "model/lowering/eager_methods.h"
#include "model/lowering/registers.h"

namespace hindsight::model {
namespace {

struct FunctionArgument {
  /// The call that is given it, and where among its arguments.
  Pc call;
  std::size_t index;
  const FunctionType* type;
};

/// What one eager call runs.
struct Chain {
  std::vector<FunctionArgument> functions;
  /// They stay callbacks too: they may be kept, or get objects from app code that the model runs only later.
  bool also_later = false;
};

Symbol type_of_argument(const program::Invoke& call, std::size_t index) {
  const std::vector<Symbol>& parameters = call.method.signature->parameters;
  const std::size_t first = call.arguments.size() - parameters.size();
  return index < first ? call.method.owner : parameters[index - first];
}

/// Follows a chain such as `list.stream().map(f).collect(c)` back from its end, for as long as nothing else can get at
/// its stages.
class ChainFinder {
 public:
  ChainFinder(const Code& code, const AppClasses& classes)
      : code_(code), classes_(classes), definitions_(code.body), uses_(code.body.register_count) {
    for (const program::Instruction& instruction : code.body.code) {
      if (!std::holds_alternative<program::NullCheck>(instruction.operation))
        for_each_use(instruction.operation, [&](Register holder) { ++uses_[holder.index]; });
    }
  }

  Chain chain_of(Pc end) const {
    Chain chain;
    for (std::vector<Pc> stages{end}; !stages.empty();) {
      const Pc pc = stages.back();
      stages.pop_back();
      const auto& call = std::get<program::Invoke>(code_[pc]);
      for (std::size_t index = 0; index < call.arguments.size(); ++index) {
        const Symbol type = type_of_argument(call, index);
        const Register argument = call.arguments[index];
        if (const std::optional<Pc> stage = carries_functions(type) ? stage_behind(argument) : std::nullopt) {
          stages.push_back(*stage);
        } else if (function_type(type) != nullptr && (pc == end || definitions_.is_unique(argument))) {
          chain.functions.push_back({pc, index, function_type(type)});
          chain.also_later |= index == 0 && call.dispatch != program::Dispatch::Static;
        } else {
          chain.also_later |= may_run_app_code(type, index);
        }
      }
    }
    return chain;
  }

 private:
  std::optional<Pc> stage_behind(Register holder) const {
    for (const program::Cast* cast = nullptr; uses_[holder.index] == 1; holder = cast->from) {
      cast = definitions_.as<program::Cast>(holder, code_.body);
      if (cast != nullptr && cast->from < holder) continue;
      const auto* call = definitions_.as<program::Invoke>(holder, code_.body);
      if (call == nullptr || eagerness_of(call->method, classes_) != Eagerness::Carried) break;
      return definitions_.only(holder);
    }
    return std::nullopt;
  }

  /// An argument that the chain does not account for. The first is the collection, which may be of the app's own class.
  bool may_run_app_code(Symbol type, std::size_t index) const {
    if (carries_functions(type) || type.view().find(".function") != std::string_view::npos) return true;
    const auto is_one = [&](const program::Class* own) { return classes_.hierarchy().is_subtype(own->name, type); };
    return index == 0 && type != "java.lang.Object" && std::ranges::any_of(classes_.all(), is_one);
  }

  const Code& code_;
  const AppClasses& classes_;
  Definitions definitions_;
  std::vector<int> uses_;
};

class ChainWriter {
 public:
  ChainWriter(const Code& code, const program::Program& program, Rewriter& out)
      : code_(code), program_(program), out_(out), object_(program.symbol("java.lang.Object")) {}

  Register anything(Symbol type) {
    const Register value = out_.fresh();
    out_.emit(program::Opaque{value, type});
    return value;
  }

  /// The functions may be given what the call itself is given.
  void hand_over_operands(const program::Invoke& call) {
    for (std::size_t index = call.dispatch == program::Dispatch::Static ? 0 : 1; index < call.arguments.size();
         ++index) {
      const Symbol type = type_of_argument(call, index);
      if (function_type(type) == nullptr && !program::is_primitive(type.view())) hand_over(call.arguments[index], type);
    }
  }

  /// Each function any number of times, in any order.
  void call_all(const std::vector<FunctionArgument>& functions) {
    const Pc start = out_.emitted();
    for (const auto& [pc, index, type] : functions) {
      const Register function = std::get<program::Invoke>(code_[pc]).arguments[index];
      const bool returns_object = type->result == object_.view();
      const auto next = static_cast<Pc>(out_.emitted() + type->parameters + (returns_object ? 6 : 5));
      out_.emit_with_local_jumps(program::Branch{Comparison::Equal, function, {}, next});
      out_.emit_with_local_jumps(program::Branch{Comparison::Equal, anything(object_), {}, next});
      program::Invoke call{
          returns_object ? out_.fresh() : Register(), program::Dispatch::Virtual, method_of(*type), {function}, true};
      while (call.arguments.size() <= type->parameters) call.arguments.push_back(anything(object_));
      out_.emit(call);
      if (returns_object) hand_over(call.to, object_);
      out_.emit_with_local_jumps(program::Goto{start});
    }
  }

 private:
  program::MethodRef method_of(const FunctionType& type) const {
    return {program_.symbol(type.name), program_.symbol(type.method),
            program_.signature(std::vector(type.parameters, object_), program_.symbol(type.result))};
  }

  /// A store into any field of the framework's does that.
  void hand_over(Register value, Symbol type) {
    out_.emit(program::StoreField{{}, {object_, program_.symbol("operand"), type}, value});
  }

  const Code& code_;
  const program::Program& program_;
  Rewriter& out_;
  Symbol object_;
};

std::map<Pc, Chain> find_chains(const Code& code, const AppClasses& classes) {
  std::map<Pc, Chain> chains;
  std::optional<ChainFinder> finder;
  for (Pc pc = 0; pc < code.size(); ++pc) {
    const auto* call = std::get_if<program::Invoke>(&code[pc]);
    if (call == nullptr || eagerness_of(call->method, classes) != Eagerness::Now) continue;
    if (!finder) finder.emplace(code, classes);
    if (Chain chain = finder->chain_of(pc); !chain.functions.empty()) chains[pc] = std::move(chain);
  }
  return chains;
}

}  // namespace

std::optional<Code> lower_nested_calls(const Code& code, const AppClasses& classes) {
  const std::map<Pc, Chain> chains = find_chains(code, classes);
  if (chains.empty()) return std::nullopt;
  std::map<Pc, std::vector<std::size_t>> withheld;
  for (const auto& [end, chain] : chains) {
    for (const FunctionArgument& function : chain.functions) {
      if (!chain.also_later) withheld[function.call].push_back(function.index);
    }
  }
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    if (!chains.contains(pc) && !withheld.contains(pc)) return out.emit(code[pc]);
    ChainWriter writer(code, classes.program(), out);
    auto call = std::get<program::Invoke>(code[pc]);
    if (chains.contains(pc)) {
      writer.hand_over_operands(call);
      writer.call_all(chains.at(pc).functions);
    }
    for (const std::size_t index : withheld[pc]) call.arguments[index] = writer.anything(type_of_argument(call, index));
    out.emit(std::move(call));
  });
}

}  // namespace hindsight::model
