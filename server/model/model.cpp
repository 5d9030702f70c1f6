#include "model/model.h"

#include <algorithm>

#include "model/analysis/construction.h"
#include "model/analysis/creation.h"
#include "model/analysis/domains.h"
#include "model/analysis/hand_overs.h"
#include "model/analysis/idle_initialisers.h"
#include "model/analysis/linking.h"
#include "model/analysis/null_flow.h"
#include "model/analysis/points_to.h"
#include "model/analysis/sharing.h"
#include "model/analysis/value_flow.h"
#include "model/catching.h"
#include "model/leaks/probes.h"

namespace hindsight::model {

namespace {

EntryId find_application(const Model& model) {
  std::vector<EntryId> found;
  for (const EntryId id : model.entries.ids()) {
    const Procedure& procedure = model.procedures[model.entries[id].method];
    if (procedure.role == Procedure::Role::Construction && procedure.body().parameters.empty() &&
        model.conventions.holds(logic::Convention::Startup, procedure.owner->name, *procedure.source)) {
      found.push_back(id);
    }
  }
  return found.size() == 1 ? found.front() : EntryId();
}

std::shared_ptr<Model> analyse(std::shared_ptr<const program::App> app, const program::Boundary& boundary,
                               logic::Conventions conventions, const Deadline& deadline) {
  const LoweredApp lowered = lower_coroutines(std::move(app), boundary, conventions);
  auto model = std::make_shared<Model>(lowered.app, boundary, std::move(conventions));
  if (!add_declared_procedures(*model, lowered.code, deadline)) return nullptr;
  add_framework_creations(*model);
  link_instructions(*model);
  const std::optional<PointsTo> points_to = solve_points_to(*model, deadline);
  if (!points_to) return nullptr;
  assign_domains(*model, *points_to);
  list_hand_overs(*model);
  find_sharing(*model);
  find_unset_fields(*model);
  forget_idle_initialisers(*model);
  find_recovering_calls(*model);
  model->application = find_application(*model);
  model->value_flow = std::make_shared<const ValueFlow>(*model);
  model->null_flow = std::make_shared<const NullFlow>(*model);
  return model;
}

}  // namespace

Symbol Procedure::local_name(Register holder) const {
  const auto found = std::ranges::find(body().locals, holder, &program::LocalName::holder);
  return found != body().locals.end() ? found->name : Symbol();
}

std::optional<logic::Term> Model::class_monitor(MethodId method, Register holder) const {
  const auto* constant = procedures[method].definition<program::Constant>(holder);
  const auto* literal = constant != nullptr ? std::get_if<program::ClassLiteral>(&constant->value) : nullptr;
  return literal != nullptr ? std::optional(vocabulary->known_text(literal->type)) : std::nullopt;
}

Location Model::locate(Point point) const {
  const Procedure& procedure = procedures[point.method];
  if (procedure.role != Procedure::Role::Declared) return locate({declared.at(procedure.source), 0});
  // A method's prologue may come before its first line.
  const std::vector<program::Instruction>& code = procedure.body().code;
  const auto numbered =
      std::find_if(code.begin() + point.pc, code.end(), [](const auto& one) { return one.line != 0; });
  return {.file = program::source_path(*procedure.owner),
          .line = numbered != code.end() ? static_cast<int>(numbered->line) : 0,
          .method = procedure.owner->name.str() + "." + procedure.source->name.str(),
          .owner = procedure.owner->name.str(),
          .method_index = static_cast<std::size_t>(procedure.source - procedure.owner->methods.data()),
          .instruction = procedure.code.origins[point.pc]};
}

std::shared_ptr<const Model> build_model(std::shared_ptr<const program::App> app, const program::Boundary& boundary,
                                         logic::Conventions conventions, const Deadline& deadline) {
  std::shared_ptr<const Model> plain = analyse(app, boundary, std::move(conventions), deadline);
  if (!plain || plain->conventions.obsolescence_tests().empty()) return plain;
  ProbedApp probed = add_leak_probes(std::move(app), *plain);
  std::shared_ptr<Model> model = analyse(probed.app, boundary, plain->conventions.traits(), deadline);
  if (model) model->leak_probes = std::move(probed.probes);
  return model;
}

}  // namespace hindsight::model
