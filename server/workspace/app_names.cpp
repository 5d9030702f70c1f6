#include "workspace/app_names.h"

#include <algorithm>
#include <iterator>

#include "bytecode/class_list.h"
#include "model/survey.h"
#include "support/error.h"

namespace hindsight::workspace {
namespace {

void note_types_of(const program::Class& owner, std::set<std::string>& types) {
  const auto note = [&](Symbol type) { types.insert(program::dotted(type.view())); };
  note(owner.name);
  if (owner.superclass) note(owner.superclass);
  std::ranges::for_each(owner.interfaces, note);
  for (const program::Field& field : owner.fields) note(field.type);
}

std::vector<std::string> nameable_types_in(const std::filesystem::path& library) {
  std::vector<std::string> types;
  try {
    for (const std::string& name : bytecode::list_class_files(library)) {
      if (spec::has_own_name(name)) types.push_back(program::dotted(name));
    }
  } catch (const InputError&) {
    // Loading the app reports it.
    return {};
  }
  return types;
}

}  // namespace

spec::AppNames survey_names(const program::App& app, const model::Model* model,
                            const std::vector<std::filesystem::path>& framework) {
  spec::AppNames names;
  for (const std::filesystem::path& library : framework)
    std::ranges::move(nameable_types_in(library), std::back_inserter(names.framework_types));
  if (model == nullptr) return names;

  std::set<std::string> owners;
  const auto note = [&](const model::Crossing& crossing, spec::AppNames::Methods& methods) {
    methods.emplace(crossing.method, crossing.arity);
    names.types.insert(program::dotted(crossing.framework_type));
    owners.insert(crossing.location.owner);
  };
  for (const model::Crossing& each : model::list_callbacks(*model)) note(each, names.callbacks);
  for (const model::Crossing& each : model::list_callins(*model)) note(each, names.callins);
  for (const std::string& name : owners) {
    if (const program::Class* owner = app.program.find(app.program.symbol(name))) note_types_of(*owner, names.types);
  }
  return names;
}

}  // namespace hindsight::workspace
