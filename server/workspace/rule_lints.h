#pragma once

#include <vector>

#include "model/assertion.h"
#include "spec/analysis.h"
#include "spec/catalog.h"
#include "spec/typos.h"
#include "support/deadline.h"

namespace hindsight::workspace {

/// `spec::find_typos` for an app, or with a null `model` for none.
spec::Typos find_typos(const spec::Analysis& analysis, const spec::Catalog& catalog, const model::Model* model,
                       spec::ParseCache& cache);

/// The lints that are quick, and may come with a fix. The faults of the file's examples are among them.
std::vector<spec::Diagnostic> lint_quickly(const spec::Unit& unit, const spec::Catalog& catalog,
                                           const model::Model* model, spec::ParseCache& cache,
                                           const Deadline& deadline = {});

/// Every lint for one file of `analysis`, in the order of the text: the quick ones, those of Z3 and, if there is a
/// model, the rules that match nothing in the app. `hindsight check` and the server both report these.
std::vector<spec::Diagnostic> lint_rules(const spec::Analysis& analysis, const spec::Unit& unit,
                                         const spec::Catalog& catalog, const model::Model* model,
                                         spec::ParseCache& cache, const Deadline& deadline);

}  // namespace hindsight::workspace
