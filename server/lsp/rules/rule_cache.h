#pragma once

#include <memory>
#include <mutex>

#include "spec/app_names.h"
#include "spec/parse.h"
#include "workspace/live/snapshot.h"

namespace hindsight::lsp {

/// What requests about rule files keep for one another. Safe to share between threads.
class RuleCache {
 public:
  const std::shared_ptr<spec::ParseCache>& parses() const { return parses_; }
  /// Empty until the view has a build. Only the latest build's are remembered.
  spec::AppNames names_of(const workspace::live::View& view);

 private:
  const std::shared_ptr<spec::ParseCache> parses_ = std::make_shared<spec::ParseCache>();
  std::mutex mutex_;
  std::weak_ptr<const workspace::live::Build> surveyed_;
  spec::AppNames names_;
};

}  // namespace hindsight::lsp
