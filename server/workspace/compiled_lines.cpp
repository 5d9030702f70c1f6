#include "workspace/compiled_lines.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "support/error.h"
#include "support/overloaded.h"

namespace hindsight::workspace {
namespace {

/// What `javac` calls for loops, resources, enums and null checks, on types of any package.
constexpr std::array<std::string_view, 9> kImplicitCalls = {
    "iterator", "close", "ordinal", "values", "valueOf", "clone", "getClass", "toString", "addSuppressed"};

bool is_spelt_in_java(const program::Invoke& call) {
  const std::string_view owner = call.method.owner.view();
  const std::string_view name = call.method.name.view();
  return !call.by_library && !owner.starts_with("java.") && owner.find("$$") == std::string_view::npos &&
         name.find_first_of("$<") == std::string_view::npos && std::ranges::count(kImplicitCalls, name) == 0;
}

/// `javac` reaches a private member of another class of the file through one of these.
bool is_synthetic_accessor(const program::Method& method) { return method.name.view().starts_with("access$"); }

std::vector<program::Instruction> instructions_of(const program::Method& method) {
  try {
    return method.decode ? method.decode().code : std::vector<program::Instruction>();
  } catch (const InputError&) {
    // Whoever analyses the method reports the fault.
    return {};
  }
}

class LineCollector {
 public:
  explicit LineCollector(const std::vector<const program::Class*>& classes) {
    for_each_method(classes, [&](const program::Class& owner, const program::Method& method) {
      if (!is_synthetic_accessor(method)) return;
      CodeLine accessed;
      for (const program::Instruction& instruction : instructions_of(method)) note(instruction.operation, accessed);
      accessors_[{owner.name.view(), method.name.view()}] = std::move(accessed.names);
    });
    for_each_method(classes, [&](const program::Class&, const program::Method& method) {
      if (is_synthetic_accessor(method) || method.access.has(program::Access::Bridge)) return;
      for (const program::Instruction& instruction : instructions_of(method)) {
        if (const auto line = static_cast<int>(instruction.line); line > 0) note(instruction.operation, lines_[line]);
      }
    });
  }

  std::vector<CodeLine> take() && {
    std::vector<CodeLine> lines;
    for (auto& [number, line] : lines_) {
      line.number = number;
      std::ranges::sort(line.names);
      line.names.erase(std::unique(line.names.begin(), line.names.end()), line.names.end());
      lines.push_back(std::move(line));
    }
    return lines;
  }

 private:
  template <class Visit>
  static void for_each_method(const std::vector<const program::Class*>& classes, const Visit& visit) {
    for (const program::Class* owner : classes) {
      for (const program::Method& method : owner->methods) visit(*owner, method);
    }
  }

  void note(const program::Operation& operation, CodeLine& line) const {
    match(
        operation, [&](const program::Invoke& call) { note_call(call, line); },
        [&](const program::Constant& constant) {
          if (const auto* text = std::get_if<Symbol>(&constant.value)) add_names(text->view(), line.names);
        },
        [&](const program::New& made) {
          const std::string_view type = made.type.view();
          add_names(type == "java.lang.AssertionError" ? "assert" : type.substr(type.find_last_of(".$") + 1),
                    line.names);
        },
        [&](const auto& other) {
          if constexpr (requires { other.field; }) add_names(other.field.name.view(), line.names);
        });
  }

  void note_call(const program::Invoke& call, CodeLine& line) const {
    const std::string_view name = call.method.name.view();
    if (const auto accessor = accessors_.find({call.method.owner.view(), name}); accessor != accessors_.end()) {
      line.names.insert(line.names.end(), accessor->second.begin(), accessor->second.end());
    } else if (!name.starts_with('<')) {
      add_names(name, line.names);
    }
    if (is_spelt_in_java(call)) add_names(name, line.calls);
  }

  /// The names in each, by its class and its own name.
  std::map<std::pair<std::string_view, std::string_view>, std::vector<std::string>> accessors_;
  std::map<int, CodeLine> lines_;
};

}  // namespace

ClassesByFile classes_by_file(const LoadedApp& loaded) {
  ClassesByFile classes;
  for (const program::Class& candidate : loaded.app->program.classes()) {
    if (loaded.boundary.is_app_code(candidate)) classes[program::source_path(candidate)].push_back(&candidate);
  }
  return classes;
}

CompiledLines compiled_lines(const ClassesByFile& classes, const std::string& file) {
  const auto own = classes.find(file);
  if (own == classes.end()) return {};
  return {.language = language_of(file), .lines = LineCollector(own->second).take()};
}

}  // namespace hindsight::workspace
