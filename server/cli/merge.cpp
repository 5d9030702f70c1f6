#include "cli/merge.h"

#include "report/baseline.h"
#include "report/json.h"
#include "report/merge.h"

namespace hindsight::cli {

int merge(const MergeOptions& options) {
  const Inputs inputs{.paths = options.reports, .baseline = options.baseline};
  report::Report whole = report::merge(options.reports);
  if (options.baseline) {
    const report::Report baseline = report::read_report(*options.baseline);
    report::apply_baseline(whole, baseline);
    report::warn_of_stale_baseline(whole, baseline);
  }
  prepare_output(options.output, inputs);
  return deliver(whole, options.output, inputs);
}

}  // namespace hindsight::cli
