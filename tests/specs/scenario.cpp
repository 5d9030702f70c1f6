#include "specs/scenario.h"

#include <algorithm>
#include <map>
#include <sstream>

#include <fmt/format.h>

#include "support/text.h"

namespace hindsight::specs {
namespace {

struct Section {
  std::string title;
  /// For each object, its alternative lists of types.
  std::map<std::string, std::vector<std::string>> objects;
  std::vector<std::string> steps;
};

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) {
    if (!trim(part).empty()) parts.emplace_back(trim(part));
  }
  return parts;
}

/// The first section holds the file's declarations.
std::vector<Section> read_sections(const std::filesystem::path& file) {
  std::vector<Section> sections(1);
  for (const std::string& line : split(read_text(file), '\n')) {
    const std::size_t colon = line.find(':');
    if (line.starts_with("== ")) {
      sections.push_back({fmt::format("{}: {}", file.filename().string(), line.substr(3)), sections[0].objects, {}});
    } else if (colon < line.find(' ')) {
      sections.back().objects[line.substr(0, colon)] = split(line.substr(colon + 1), '|');
    } else {
      sections.back().steps.push_back(line);
    }
  }
  return sections;
}

void add_step(Scenario& scenario, const std::string& step) {
  const std::map<std::string, Claim> claims{
      {"forbidden", Claim::Forbidden}, {"may-throw", Claim::MayThrow}, {"cannot-throw", Claim::CannotThrow}};
  const std::string word = step.substr(0, step.find(' '));
  const std::string rest = step.substr(word.size() + 1);
  if (const auto claim = claims.find(word); claim != claims.end()) {
    const std::size_t colon = rest.find(':');
    scenario.probes.push_back({claim->second, rest.substr(0, colon), scenario.history + rest.substr(colon + 2)});
  } else {
    scenario.history += word == "do" ? fmt::format("cb {0}\ncbret {0}\n", rest) : step + "\n";
  }
}

Scenario instantiate(const Section& section, std::size_t alternative) {
  Scenario scenario{section.title, "", {}};
  for (const auto& [name, types] : section.objects) {
    scenario.history += fmt::format("{}: {}\n", name, types[std::min(alternative, types.size() - 1)]);
  }
  for (const std::string& step : section.steps) add_step(scenario, step);
  return scenario;
}

}  // namespace

std::vector<Scenario> read_scenarios(const std::filesystem::path& file) {
  const std::vector<Section> sections = read_sections(file);
  std::vector<Scenario> scenarios;
  for (auto section = sections.begin() + 1; section != sections.end(); ++section) {
    std::size_t alternatives = 1;
    for (const auto& [name, types] : section->objects) alternatives = std::max(alternatives, types.size());
    for (std::size_t each = 0; each < alternatives; ++each) scenarios.push_back(instantiate(*section, each));
  }
  return scenarios;
}

}  // namespace hindsight::specs
