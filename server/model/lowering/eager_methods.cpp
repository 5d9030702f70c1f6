#include "model/lowering/eager_methods.h"

#include <algorithm>
#include <array>

namespace hindsight::model {
namespace {

constexpr std::string_view kErased = "java.lang.Object";

constexpr std::array<FunctionType, 12> kFunctionTypes{{
    {"java.lang.Runnable", "run", 0, "void"},
    {"java.util.Comparator", "compare", 2, "int"},
    {"java.util.function.BiConsumer", "accept", 2, "void"},
    {"java.util.function.BiFunction", "apply", 2, kErased},
    {"java.util.function.BinaryOperator", "apply", 2, kErased},
    {"java.util.function.Consumer", "accept", 1, "void"},
    {"java.util.function.Function", "apply", 1, kErased},
    {"java.util.function.Predicate", "test", 1, "boolean"},
    {"java.util.function.Supplier", "get", 0, kErased},
    {"java.util.function.ToIntFunction", "applyAsInt", 1, "int"},
    {"java.util.function.UnaryOperator", "apply", 1, kErased},
    {"kotlin.jvm.functions.Function1", "invoke", 1, kErased},
}};

struct EagerMethods {
  std::string_view owner;
  std::vector<std::string_view> names;
};

const std::vector<EagerMethods>& eager_methods() {
  static const std::vector<EagerMethods> kAll{
      {"java.lang.Iterable", {"forEach"}},
      {"java.util.Arrays", {"sort"}},
      {"java.util.Collection", {"removeIf"}},
      {"java.util.Collections", {"binarySearch", "max", "min", "sort"}},
      {"java.util.List", {"replaceAll", "sort"}},
      {"java.util.Map", {"compute", "computeIfAbsent", "computeIfPresent", "forEach", "merge", "replaceAll"}},
      {"java.util.Optional", {"filter", "flatMap", "ifPresent", "map", "orElseGet"}},
      {"java.util.stream.IntStream", {"sum", "toArray"}},
      {"java.util.stream.Stream",
       {"allMatch", "anyMatch", "collect", "count", "findAny", "findFirst", "forEach", "max", "min", "noneMatch",
        "reduce", "toArray", "toList"}},
      {"kotlin.collections.CollectionsKt", {"joinToString", "joinToString$default", "sortWith", "sortedWith"}},
      {"kotlin.sequences.SequencesKt",
       {"count", "first", "firstOrNull", "joinToString", "joinToString$default", "toList", "toMutableList", "toSet"}},
  };
  return kAll;
}

template <class Names>
bool is_one_of(Symbol name, const Names& names) {
  return std::ranges::find(names, name.view()) != names.end();
}

}  // namespace

const FunctionType* function_type(Symbol type) {
  const auto* found = std::ranges::find(kFunctionTypes, type.view(), &FunctionType::name);
  return found != kFunctionTypes.end() ? found : nullptr;
}

bool carries_functions(Symbol type) {
  static constexpr std::array kCarriers{"java.util.Comparator", "java.util.stream.Collector",
                                        "java.util.stream.IntStream", "java.util.stream.Stream",
                                        "kotlin.sequences.Sequence"};
  return is_one_of(type, kCarriers);
}

Eagerness eagerness_of(const program::MethodRef& method, const AppClasses& classes) {
  const auto belongs_to = [&](std::string_view owner) {
    return classes.hierarchy().is_subtype(method.owner, classes.program().symbol(owner));
  };
  const std::string_view owner = method.owner.view();
  if (!owner.starts_with("java.") && !owner.starts_with("kotlin.")) return Eagerness::None;
  if (std::ranges::any_of(eager_methods(), [&](const EagerMethods& some) {
        return is_one_of(method.name, some.names) && belongs_to(some.owner);
      })) {
    return Eagerness::Now;
  }
  return carries_functions(method.signature->result) ? Eagerness::Carried : Eagerness::None;
}

}  // namespace hindsight::model
