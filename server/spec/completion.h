#pragma once

#include <functional>
#include <string>
#include <vector>

#include "spec/analysis.h"
#include "spec/app_names.h"
#include "spec/catalog.h"

namespace hindsight::spec {

struct Completion {
  enum class Kind { Keyword, Variable, Let, Constant, Rule, Type, Package, Method, File };

  Kind kind = Kind::Keyword;
  std::string label;
  std::string detail;
  /// What takes the place of the word at the cursor.
  std::string text;
  /// The import that it needs.
  std::vector<Edit> further_edits;
};

struct Completions {
  Range word;
  /// The likeliest first. Only types that the file has not imported are filtered by what is typed of the word.
  std::vector<Completion> items;
  /// More letters may bring more items.
  bool incomplete = false;
};

/// `survey`, if there is an app, is asked only when a method or a type is to be completed.
Completions complete(const Unit& unit, std::size_t offset, const Catalog& catalog,
                     const std::function<AppNames()>& survey = {});

}  // namespace hindsight::spec
