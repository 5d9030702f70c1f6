#include "spec/signatures.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/printing.h"
#include "spec/cursor.h"

namespace hindsight::spec {

std::string Signature::label() const { return fmt::format("{}({})", name, fmt::join(parameters, ", ")); }

Signature signature_of(const Member& method) {
  const auto shown = [](Symbol type) { return std::string(logic::simple_name(program::dotted(type.view()))); };
  const std::string owner = shown(method.owner->name);
  Signature signature{method.member->name == logic::kConstructor ? "new " + owner
                                                                 : owner + "." + method.member->name.str()};
  for (const Symbol type : method.member->signature->parameters) {
    const bool typed = method.owner->origin != program::Origin::Index;
    signature.parameters.push_back(typed ? shown(type) : fmt::format("arg{}", signature.parameters.size() + 1));
  }
  return signature;
}

Signature signature_of(const Definition& let) {
  Signature signature{let.rule.name, {}, let.rule.documentation};
  for (const auto& [name, type] : let.rule.variables | std::views::take(let.rule.head_size)) {
    signature.parameters.push_back(type.empty() ? name : name + ": " + logic::to_text(type));
  }
  return signature;
}

SignatureHelp help_with_signature(const Unit& unit, std::size_t offset, const Catalog& catalog) {
  const Cursor cursor = read_cursor(unit, offset);
  if (!cursor.call) return {};
  const Cursor::Call& call = *cursor.call;
  SignatureHelp help{.argument = call.argument};
  if (call.kind) {
    for (const Member& method : catalog.overloads(cursor.types_of(call.receiver, unit.scope), call.name)) {
      help.overloads.push_back(signature_of(method));
    }
  } else if (const auto let = unit.scope.lets.find(call.name); let != unit.scope.lets.end()) {
    help.overloads.push_back(signature_of(*let->second.let));
  }
  const auto fitting = std::ranges::find_if(
      help.overloads, [&](const Signature& each) { return each.parameters.size() > call.argument; });
  if (fitting != help.overloads.end()) help.likeliest = fitting - help.overloads.begin();
  return help;
}

}  // namespace hindsight::spec
