#pragma once

#include <memory>
#include <string>
#include <vector>

#include "lsp/feature.h"
#include "lsp/rules/rule_cache.h"
#include "model/survey.h"
#include "spec/analysis.h"
#include "spec/catalog.h"

namespace hindsight::lsp {

/// Which files a request needs.
enum class Reach {
  Uses,     ///< The document and those that it uses.
  Project,  ///< Also all the other rules in force.
  Editor,   ///< Also those of other folders, and every rule file that is open.
};

/// A request about a rule file, with the names in that version of the file resolved.
class RuleRequest {
 public:
  RuleRequest(const Request& request, Reach reach, RuleCache& cache);

  const Request& request() const { return request_; }
  const spec::Analysis& analysis() const { return analysis_; }
  const spec::Unit& unit() const { return *unit_; }
  const spec::syntax::File& file() const { return *unit_->syntax; }
  const spec::Catalog& catalog() const { return catalog_; }
  /// Null if there is no app.
  std::shared_ptr<const model::Model> model() const;
  /// The app's calls or callbacks that may match the pattern, which may have wildcards. Needs a model.
  std::vector<model::Crossing> matches(const logic::MessagePattern& pattern, const logic::Rule& rule) const;
  spec::ParseCache& parses() const { return *cache_.parses(); }
  spec::AppNames app_names() const { return cache_.names_of(*request_.view); }
  /// The user's rule that replaces a bundled one, or the reverse, if both are loaded. Needs `Reach::Project`.
  const spec::Definition* namesake(const spec::Definition& rule) const;
  /// The configuration leads to the file, which may be bundled.
  bool is_loaded(const std::string& file) const;

  /// Of the request's `position`.
  std::size_t offset() const;
  std::size_t offset_of(TextPosition position) const;

  Json range(spec::Range range) const;
  Json text_edits(const std::vector<spec::Edit>& edits) const;
  /// These take a place in any file.
  Json location(const spec::Place& place) const;
  Json location(const model::Location& location, std::string_view subject) const;

 private:
  const Request& request_;
  RuleCache& cache_;
  spec::Analysis analysis_;
  const spec::Unit* unit_ = nullptr;
  spec::Catalog catalog_;
};

// The handlers, by the file that defines them.

// editing.cpp
Json complete_in_rules(const RuleRequest& rules);
Json help_with_signature(const RuleRequest& rules);
Json format_rules(const RuleRequest& rules);
Json fix_rules(const RuleRequest& rules);
Json lint_rules(const RuleRequest& rules);

// navigation.cpp
Json find_definition(const RuleRequest& rules);
Json find_references(const RuleRequest& rules);
Json highlight_references(const RuleRequest& rules);
Json prepare_rename(const RuleRequest& rules);
Json rename_in_rules(const RuleRequest& rules);

// outline.cpp
Json list_symbols(const RuleRequest& rules);
Json list_folds(const RuleRequest& rules);
Json list_semantic_tokens(const RuleRequest& rules);
Json semantic_token_legend();

// hover.cpp
Json hover_in_rules(const RuleRequest& rules);

// lenses.cpp
Json lenses_in_rules(const RuleRequest& rules);
/// The command of a lens. Its arguments are the names of rules.
Json show_proofs_of_rule(const Request& request);
inline constexpr const char* kRuleProofsCommand = "hindsight.listProofs";

}  // namespace hindsight::lsp
