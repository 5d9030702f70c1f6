#include "model/lowering/library_facts.h"

#include <algorithm>
#include <array>

#include "model/lowering/registers.h"
#include "support/overloaded.h"

namespace hindsight::model {
namespace {

enum class Fact : std::uint8_t {
  TrueOfNull,  ///< Of its last argument, as are the next three.
  FalseOfNull,
  IsNull,
  IsNotNull,
  Equality,  ///< A null first argument equals only null.
  Boxing,
  Unboxing,
  BoxConstruction,
  ReferenceConstruction,
  Referent,
};

struct KnownFunction {
  std::string_view owner;
  std::string_view name;
  /// The receiver counts.
  std::size_t arguments;
  Fact fact;
};

constexpr std::string_view kBooleanBox = "java.lang.Boolean";
constexpr std::string_view kWeakReference = "java.lang.ref.WeakReference";

constexpr std::array<KnownFunction, 12> kKnownFunctions{{
    {"java.lang.String", "equals", 2, Fact::FalseOfNull},
    {"java.lang.String", "equalsIgnoreCase", 2, Fact::FalseOfNull},
    {"java.util.Objects", "isNull", 1, Fact::IsNull},
    {"java.util.Objects", "nonNull", 1, Fact::IsNotNull},
    {"java.util.Objects", "equals", 2, Fact::Equality},
    {"kotlin.jvm.internal.Intrinsics", "areEqual", 2, Fact::Equality},
    {kBooleanBox, "valueOf", 1, Fact::Boxing},
    {kBooleanBox, "booleanValue", 1, Fact::Unboxing},
    {kBooleanBox, "<init>", 2, Fact::BoxConstruction},
    {kWeakReference, "<init>", 2, Fact::ReferenceConstruction},
    {kWeakReference, "<init>", 3, Fact::ReferenceConstruction},
    {kWeakReference, "get", 1, Fact::Referent},
}};

program::Branch is_zero(Register holder) { return {Comparison::Equal, holder}; }
program::Branch is_not_zero(Register holder) { return {Comparison::NotEqual, holder}; }
program::Branch are_equal(Register left, Register right) { return {Comparison::Equal, left, right}; }

/// An execution in which none of the cases holds goes no further.
void assume_one_of(std::initializer_list<program::Branch> cases, Rewriter& out) {
  const auto dead_end = static_cast<Pc>(out.emitted() + cases.size());
  for (program::Branch one : cases) {
    one.target = dead_end + 1;
    out.emit_with_local_jumps(one);
  }
  out.emit_with_local_jumps(program::Goto{dead_end});
}

class FactWriter {
 public:
  FactWriter(const Code& code, const AppClasses& classes, const Conventions& conventions)
      : code_(code), classes_(classes), conventions_(conventions) {}

  std::optional<Fact> fact_of(const program::Operation& operation) const {
    const auto* call = std::get_if<program::Invoke>(&operation);
    if (call == nullptr) return std::nullopt;
    const std::optional<Fact> known = known_of(*call);
    if (!known || classes_.contains(call->method.owner)) return std::nullopt;
    if (call->method.name == "<init>") return known;
    // The fact is stated after the call, so the result must leave the arguments in their registers.
    const bool can_be_stated = call->to && std::ranges::count(call->arguments, call->to) == 0;
    return can_be_stated && holds_of(*call, *known) ? known : std::nullopt;
  }

  void write(const program::Invoke& call, Fact fact, Rewriter& out) const {
    const Register first = call.arguments.front();
    const Register last = call.arguments.back();
    switch (fact) {
      case Fact::IsNull: assume_one_of({is_zero(call.to), is_zero(last)}, out); [[fallthrough]];
      case Fact::TrueOfNull: return assume_one_of({is_not_zero(last), is_not_zero(call.to)}, out);
      case Fact::IsNotNull: assume_one_of({is_not_zero(call.to), is_zero(last)}, out); [[fallthrough]];
      case Fact::FalseOfNull: return assume_one_of({is_not_zero(last), is_zero(call.to)}, out);
      case Fact::Equality:
        assume_one_of({is_not_zero(first), is_zero(last), is_zero(call.to)}, out);
        return assume_one_of({is_not_zero(first), is_not_zero(last), is_not_zero(call.to)}, out);
      case Fact::Boxing: return assume_one_of({are_equal(load_contents(call, call.to, out), first)}, out);
      case Fact::Unboxing: return assume_one_of({are_equal(load_contents(call, first, out), call.to)}, out);
      case Fact::BoxConstruction: return out.emit(program::StoreField{first, contents(call), boxed_value(call, out)});
      case Fact::ReferenceConstruction: return out.emit(program::StoreField{first, contents(call), call.arguments[1]});
      case Fact::Referent: {
        // A library's subclass has a constructor that the app's code does not show, and leaves the field null.
        const Register referent = load_contents(call, first, out);
        return assume_one_of({are_equal(call.to, referent), is_zero(referent), is_zero(call.to)}, out);
      }
    }
  }

 private:
  std::optional<Fact> known_of(const program::Invoke& call) const {
    const auto* known = std::ranges::find_if(kKnownFunctions, [&](const KnownFunction& one) {
      return call.method.name == one.name && call.method.owner == one.owner && call.arguments.size() == one.arguments;
    });
    if (known != kKnownFunctions.end()) return known->fact;
    // To the facts below, null is the same as 0.
    const program::Signature& signature = *call.method.signature;
    if (signature.result != "boolean" || signature.parameters.empty() ||
        program::is_primitive(signature.parameters.back().view()))
      return std::nullopt;
    if (const std::optional<bool> result = conventions_.result_for_null(call.method))
      return *result ? Fact::TrueOfNull : Fact::FalseOfNull;
    return call.arguments.size() == 2 && conventions_.is_equality(call.method) ? std::optional(Fact::Equality)
                                                                               : std::nullopt;
  }

  static bool takes_boolean(const program::Invoke& call) {
    return call.method.signature->parameters.back() == "boolean";
  }

  bool holds_of(const program::Invoke& call, Fact fact) const {
    if (fact == Fact::Boxing) return takes_boolean(call);
    if (fact == Fact::Referent) return !classes_.overrides(call.method.owner, call.method.name);
    // It would only say what a literal is not.
    const auto* constant = definitions().as<program::Constant>(call.arguments.back(), code_.body);
    return fact != Fact::FalseOfNull || constant == nullptr;
  }

  const Definitions& definitions() const { return definitions_ ? *definitions_ : definitions_.emplace(code_.body); }

  program::FieldRef contents(const program::Invoke& call) const {
    const program::Program& program = classes_.program();
    return {call.method.owner, program.symbol(kContentsField),
            program.symbol(call.method.owner == kBooleanBox ? "boolean" : "java.lang.Object")};
  }

  Register load_contents(const program::Invoke& call, Register object, Rewriter& out) const {
    const Register loaded = out.fresh();
    out.emit(program::LoadField{loaded, object, contents(call)});
    return loaded;
  }

  Register boxed_value(const program::Invoke& constructor, Rewriter& out) const {
    if (takes_boolean(constructor)) return constructor.arguments.back();
    const Register parsed = out.fresh();
    out.emit(program::Opaque{parsed, contents(constructor).type});
    return parsed;
  }

  const Code& code_;
  const AppClasses& classes_;
  const Conventions& conventions_;
  mutable std::optional<Definitions> definitions_;
};

}  // namespace

std::optional<Code> add_library_facts(const Code& code, const AppClasses& classes, const Conventions& conventions) {
  const FactWriter writer(code, classes, conventions);
  const auto has_fact = [&](const program::Instruction& one) { return writer.fact_of(one.operation).has_value(); };
  if (std::ranges::none_of(code.body.code, has_fact)) return std::nullopt;
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    out.emit(code[pc]);
    if (const auto fact = writer.fact_of(code[pc])) writer.write(std::get<program::Invoke>(code[pc]), *fact, out);
  });
}

bool is_contents_access(const program::Operation& operation) {
  return match(
      operation, [](const program::LoadField& op) { return op.field.name == kContentsField; },
      [](const program::StoreField& op) { return op.field.name == kContentsField; }, [](const auto&) { return false; });
}

}  // namespace hindsight::model
