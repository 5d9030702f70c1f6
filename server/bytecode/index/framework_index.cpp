#include "bytecode/index/framework_index.h"

#include <algorithm>
#include <charconv>
#include <map>
#include <mutex>
#include <string>

namespace hindsight::bytecode {

/// The lines of framework.txt, whose head describes them, without that head. The build generates the definition.
std::string_view framework_index_text();

namespace {

/// Takes off the front of `text` what precedes the next separator, and the separator.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

/// A binary search of the text itself, which touches only a few of its pages. Gives what follows the name.
std::optional<std::string_view> find_index_line(std::string_view name) {
  std::string_view lines = framework_index_text();
  while (!lines.empty()) {
    const std::size_t start = lines.substr(0, lines.size() / 2).rfind('\n') + 1;
    std::string_view after = lines.substr(start);
    std::string_view line = take_until(after, '\n');
    const std::string_view candidate = take_until(line, '\t');
    if (candidate == name) return line;
    lines = name < candidate ? lines.substr(0, start) : after;
  }
  return std::nullopt;
}

program::Access index_access(std::string_view kind) {
  using program::Access;
  if (kind == "interface") return {Access::Public | Access::Interface | Access::Abstract};
  if (kind == "abstract") return {Access::Public | Access::Abstract};
  if (kind == "final") return {Access::Public | Access::Final};
  return {Access::Public};
}

void add_overloads(std::string_view overloads, program::Class& owner, const program::Program& program) {
  const Symbol name = program.symbol(take_until(overloads, ':'));
  const Symbol any = program.symbol("java.lang.Object");
  while (!overloads.empty()) {
    const std::string_view overload = take_until(overloads, ',');
    std::size_t arity = 0;
    std::from_chars(overload.data(), overload.data() + overload.size(), arity);
    program::Access access{program::Access::Public};
    if (overload.ends_with('s')) access.bits |= program::Access::Static;
    owner.methods.push_back({name, program.signature(std::vector(arity, any), any), access});
  }
}

}  // namespace

std::optional<program::Class> find_in_framework_index(Symbol name, const program::Program& program) {
  std::optional<std::string_view> line = find_index_line(name.view());
  if (!line) return std::nullopt;
  program::Class found{.name = name, .access = index_access(take_until(*line, '\t')), .origin = program::Origin::Index};

  const std::string_view superclass = take_until(*line, '\t');
  if (name != "java.lang.Object")
    found.superclass = program.symbol(superclass.empty() ? "java.lang.Object" : superclass);
  for (std::string_view interfaces = take_until(*line, '\t'); !interfaces.empty();) {
    found.interfaces.push_back(program.symbol(take_until(interfaces, ' ')));
  }
  while (!line->empty()) add_overloads(take_until(*line, ' '), found, program);
  return found;
}

std::vector<std::string_view> framework_index_declarers(std::string_view method) {
  // An editor asks for the same few at each keystroke, and each takes a pass over the whole text.
  static std::mutex mutex;
  static std::map<std::string, std::vector<std::string_view>> known;
  const std::scoped_lock lock(mutex);
  const std::string_view text = framework_index_text();
  const auto [entry, is_new] = known.try_emplace(std::string(method) + ':');
  auto& [wanted, names] = *entry;
  for (std::size_t at = 0; is_new && (at = text.find(wanted, at + 1)) != std::string_view::npos;) {
    if (text[at - 1] != ' ' && text[at - 1] != '\t') continue;
    std::string_view line = text.substr(text.rfind('\n', at) + 1);
    names.push_back(take_until(line, '\t'));
  }
  return names;
}

std::vector<std::string_view> framework_index_names() {
  std::vector<std::string_view> names;
  for (std::string_view lines = framework_index_text(); !lines.empty();) {
    std::string_view line = take_until(lines, '\n');
    names.push_back(take_until(line, '\t'));
  }
  return names;
}

}  // namespace hindsight::bytecode
