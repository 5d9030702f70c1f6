#include "program/listing.h"

#include <array>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/error.h"
#include "support/overloaded.h"

namespace hindsight::program {
namespace {

std::string_view sign_of(Operator op) {
  static constexpr std::array kSigns{"+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>", "<=>"};
  return kSigns.at(static_cast<std::size_t>(op));
}

std::string_view sign_of(Comparison comparison) {
  static constexpr std::array kSigns{"==", "!=", "<", "<=", ">", ">="};
  return kSigns.at(static_cast<std::size_t>(comparison));
}

std::string literal_text(const Literal& literal) {
  return match(
      literal, [](std::int64_t number) { return std::to_string(number); },
      [](Symbol text) { return fmt::format("{:?}", text.view()); },
      [](ClassLiteral type) { return type.type.str() + ".class"; });
}

class Describer {
 public:
  explicit Describer(const RegisterNamer& name) : name_(name) {}

  std::string operator()(const Nop&) const { return "nop"; }
  std::string operator()(const Constant& op) const { return set(op.to) + literal_text(op.value); }
  std::string operator()(const Move& op) const { return set(op.to) + get(op.from); }
  std::string operator()(const Arithmetic& op) const {
    return fmt::format("{}{} {} {}", set(op.to), get(op.left), sign_of(op.op),
                       op.right ? get(op.right) : std::to_string(op.literal));
  }
  std::string operator()(const Opaque& op) const {
    return fmt::format("{}some {}{}", set(op.to), op.type.view(), op.may_throw ? " or throw" : "");
  }
  std::string operator()(const New& op) const { return set(op.to) + "new " + op.type.str(); }
  std::string operator()(const NewArray& op) const {
    return fmt::format("{}new {} of length {}", set(op.to), op.type.view(), get(op.length));
  }
  std::string operator()(const FillArray& op) const {
    return fmt::format("fill {} with {{{}}}", get(op.array), fmt::join(op.values, ", "));
  }
  std::string operator()(const ArrayLength& op) const { return set(op.to) + get(op.array) + ".length"; }
  std::string operator()(const LoadElement& op) const { return set(op.to) + element(op.array, op.index); }
  std::string operator()(const StoreElement& op) const { return element(op.array, op.index) + " = " + get(op.from); }
  std::string operator()(const LoadField& op) const { return set(op.to) + field(op.object, op.field); }
  std::string operator()(const StoreField& op) const { return field(op.object, op.field) + " = " + get(op.from); }
  std::string operator()(const Cast& op) const {
    return fmt::format("{}({}) {}", set(op.to), op.type.view(), get(op.from));
  }
  std::string operator()(const InstanceOf& op) const {
    return fmt::format("{}{} instanceof {}", set(op.to), get(op.from), op.type.view());
  }
  std::string operator()(const Invoke& op) const {
    std::vector<std::string> arguments;
    arguments.reserve(op.arguments.size());
    for (const Register argument : op.arguments) arguments.push_back(get(argument));
    std::string callee = op.method.owner.str();
    if (op.dispatch != Dispatch::Static) {
      callee = op.dispatch == Dispatch::Direct ? fmt::format("{}.<{}>", arguments.front(), callee) : arguments.front();
      arguments.erase(arguments.begin());
    }
    return fmt::format("{}{}.{}({})", set(op.to), callee, op.method.name.view(), fmt::join(arguments, ", "));
  }
  std::string operator()(const NullCheck& op) const { return "require " + get(op.object) + " != null"; }
  std::string operator()(const MonitorExit& op) const { return "unlock " + get(op.monitor); }
  std::string operator()(const Branch& op) const {
    return fmt::format("if {} {} {} goto {}", get(op.left), sign_of(op.comparison), op.right ? get(op.right) : "0",
                       op.target);
  }
  std::string operator()(const Goto& op) const { return fmt::format("goto {}", op.target); }
  std::string operator()(const Switch& op) const {
    std::string text = "switch " + get(op.on) + " {";
    for (const Switch::Case& option : op.cases) text += fmt::format(" {}: goto {};", option.value, option.target);
    return text + " }";
  }
  std::string operator()(const Return& op) const { return op.value ? "return " + get(op.value) : "return"; }
  std::string operator()(const Throw& op) const { return "throw " + get(op.exception); }
  std::string operator()(const Catch& op) const { return set(op.to) + "caught exception"; }

 private:
  std::string get(Register from) const { return name_(from, false); }
  std::string set(Register to) const { return to ? name_(to, true) + " = " : ""; }
  std::string element(Register array, Register index) const { return fmt::format("{}[{}]", get(array), get(index)); }
  std::string field(Register object, const FieldRef& named) const {
    return fmt::format("{}.{}", object ? get(object) : named.owner.str(), named.name.view());
  }

  const RegisterNamer& name_;
};

std::string modifiers_of(Access access) {
  static constexpr std::array<std::pair<Access::Flag, const char*>, 8> kWords{{{Access::Public, "public "},
                                                                               {Access::Protected, "protected "},
                                                                               {Access::Private, "private "},
                                                                               {Access::Abstract, "abstract "},
                                                                               {Access::Static, "static "},
                                                                               {Access::Final, "final "},
                                                                               {Access::Native, "native "},
                                                                               {Access::Synthetic, "synthetic "}}};
  std::string words;
  for (const auto& [flag, word] : kWords) words += access.has(flag) ? word : "";
  return words;
}

std::string name_at(const Body& body, Register holder, Pc pc) {
  for (const LocalName& local : body.locals) {
    if (local.holder == holder && local.begin <= pc && pc < local.end) return local.name.str();
  }
  return fmt::format("v{}", holder.index);
}

class Lister {
 public:
  Listing list(const Class& listed) && {
    add_line(fmt::format("// Generated from the bytecode of {}.", source_path(listed)));
    add_line(class_heading(listed) + " {");
    for (const Field& field : listed.fields) {
      add_line(fmt::format("  {}{} {}{};", modifiers_of(field.access), field.type.view(), field.name.view(),
                           field.initial_value ? " = " + literal_text(*field.initial_value) : ""));
    }
    for (const Method& method : listed.methods) add_method(method);
    add_line("}");
    return std::move(listing_);
  }

 private:
  static std::string class_heading(const Class& listed) {
    const bool is_interface = listed.access.has(Access::Interface);
    std::string text = is_interface ? "interface " : modifiers_of(listed.access) + "class ";
    text += listed.name.view();
    if (listed.superclass && listed.superclass != "java.lang.Object") text += " extends " + listed.superclass.str();
    const char* separator = is_interface ? " extends " : " implements ";
    for (const Symbol type : listed.interfaces) text += std::exchange(separator, ", ") + type.str();
    return text;
  }

  static std::string method_heading(const Method& method, const Body& body) {
    std::vector<std::string> parameters;
    std::size_t position = method.access.has(Access::Static) ? 0 : 1;
    for (const Symbol type : method.signature->parameters) {
      parameters.push_back(type.str());
      if (position < body.parameters.size()) parameters.back() += " " + name_at(body, body.parameters[position++], 0);
    }
    return fmt::format("  {}{} {}({})", modifiers_of(method.access), method.signature->result.view(),
                       method.name.view(), fmt::join(parameters, ", "));
  }

  std::uint32_t add_line(std::string_view line) {
    for (const char letter : line) {
      const auto code = static_cast<unsigned char>(letter);
      if (code < 0x20 || code == 0x7f) {
        listing_.text += fmt::format("\\x{:02x}", code);
      } else {
        listing_.text += letter;
      }
    }
    listing_.text += '\n';
    return ++lines_;
  }

  void add_method(const Method& method) {
    Body body;
    std::string ending = method.decode ? " {" : ";";
    try {
      if (method.decode) body = method.decode();
    } catch (const InputError& error) {
      ending = fmt::format(";  // {}", error.what());
    }
    add_line("");
    listing_.methods.push_back({add_line(method_heading(method, body) + ending), {}});
    if (!body.code.empty()) add_code(body);
  }

  void add_code(const Body& body) {
    for (Pc pc = 0; pc < body.code.size(); ++pc) {
      const auto& [operation, line] = body.code[pc];
      if (line != (pc == 0 ? 0 : body.code[pc - 1].line) && line != 0) add_line(fmt::format("    // line {}", line));
      // A variable's scope opens after the instruction that first sets it.
      const auto name = [&](Register holder, bool written) { return name_at(body, holder, written ? pc + 1 : pc); };
      listing_.methods.back().instructions.push_back(add_line(fmt::format("{:>7}: {}", pc, describe(operation, name))));
    }
    for (const Handler& handler : body.handlers) {
      add_line(fmt::format("    catch {} from {} until {} goto {}", handler.type ? handler.type.view() : "anything",
                           handler.begin, handler.end, handler.target));
    }
    add_line("  }");
  }

  Listing listing_;
  std::uint32_t lines_ = 0;
};

}  // namespace

std::uint32_t Listing::line_of(std::size_t method, Pc pc) const {
  if (method >= methods.size()) return 1;
  const MethodLines& lines = methods[method];
  return pc < lines.instructions.size() ? lines.instructions[pc] : lines.heading;
}

Listing list_class(const Class& listed) { return Lister().list(listed); }

std::string describe(const Operation& operation, const RegisterNamer& name) {
  return std::visit(Describer(name), operation);
}

}  // namespace hindsight::program
