#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "workspace/live/snapshot.h"

namespace hindsight::workspace::live {

/// The text of a file that is open in the editor.
struct Buffer {
  std::shared_ptr<const std::string> text;
  int version = 0;
};
using Buffers = std::map<std::filesystem::path, Buffer>;

std::shared_ptr<const Rules> make_rules(logic::Specification specification);

/// None if no rule has that name.
logic::RuleId find_rule(const Rules& rules, const std::string& name);

/// The rule of `rules` that means what `rule` of `other` does, by preference one of the same name. None if there is
/// none.
logic::RuleId find_counterpart(const Rules& rules, const Rules& other, logic::RuleId rule);

/// Traits decide what can happen at all, so no verdict outlives a change in them.
bool have_same_traits(const Rules& left, const Rules& right);

/// They differ at most in names and order.
bool mean_the_same(const Rules& left, const Rules& right);

/// Loads a project's rules again and again, and keeps the last good version of a file while it has errors.
class RuleLoader {
 public:
  struct Loaded {
    /// The same pointer as before, if no text that is in force has changed.
    std::shared_ptr<const Rules> rules;
    std::vector<RuleFile> files;
    /// The rules that the configuration switches off.
    std::set<std::string> disabled;
    /// A configured path cannot be read, or a rule to switch off is unknown. The rest was loaded.
    std::optional<Problem> problem;
  };

  RuleLoader();

  /// `buffers` are rule files. Each is checked, whether or not the configuration leads to it. Rules with
  /// typos are left out, as judged against `build`, which is null until there is one.
  Loaded load(const Configuration& configuration, const Buffers& buffers, const Build* build);

 private:
  std::shared_ptr<spec::ParseCache> cache_;
  std::shared_ptr<const Rules> previous_;
  std::uint64_t previous_texts_ = 0;
  std::set<std::string> once_good_;
};

}  // namespace hindsight::workspace::live
