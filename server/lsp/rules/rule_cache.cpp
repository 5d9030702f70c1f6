#include "lsp/rules/rule_cache.h"

#include "workspace/app_names.h"

namespace hindsight::lsp {

spec::AppNames RuleCache::names_of(const workspace::live::View& view) {
  if (!view.build) return {};
  const std::scoped_lock lock(mutex_);
  if (surveyed_.lock() != view.build) {
    names_ = workspace::survey_names(*view.build->loaded.app, view.build->model.get(), view.configuration->framework);
    surveyed_ = view.build;
  }
  return names_;
}

}  // namespace hindsight::lsp
