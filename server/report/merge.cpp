#include "report/merge.h"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "report/json.h"
#include "report/libraries.h"
#include "support/error.h"

namespace hindsight::report {
namespace {

struct Part {
  std::string file;
  Report report;
};

/// By index.
using Parts = std::map<std::size_t, Part>;

void add_part(Parts& parts, Part part) {
  if (!part.report.shard) {
    throw InputError(fmt::format("{} is a whole run, not a shard; only the shards of one run merge", part.file));
  }
  const ShardMark shard = *part.report.shard;
  if (!parts.empty()) {
    const Part& other = parts.begin()->second;
    if (other.report.shard->count != shard.count) {
      throw InputError(fmt::format("{} is one of {} shards, but {} is one of {}", other.file, other.report.shard->count,
                                   part.file, shard.count));
    }
    if (other.report.shard->run != shard.run) {
      throw InputError(fmt::format("{} and {} are from different runs: the app, rules, checks or version differ",
                                   other.file, part.file));
    }
  }
  if (parts.contains(shard.index)) {
    throw InputError(fmt::format("shard {}/{} is repeated: in {} and in {}", shard.index, shard.count,
                                 parts.at(shard.index).file, part.file));
  }
  parts.emplace(shard.index, std::move(part));
}

void require_every_shard(const Parts& parts) {
  const std::size_t count = parts.begin()->second.report.shard->count;
  if (parts.size() == count) return;
  std::size_t first = 1;
  while (parts.contains(first)) ++first;
  const std::size_t others = count - parts.size() - 1;
  throw InputError(fmt::format("shard {}/{} is missing{}; give the report of every shard", first, count,
                               others > 0 ? fmt::format(", and {} more", others) : ""));
}

/// The inverse of `take_shard`.
std::vector<Entry> gather_entries(Parts& parts) {
  std::size_t total = 0;
  for (const auto& [index, part] : parts) total += part.report.entries.size();
  std::vector<Entry> entries;
  for (std::size_t i = 0; i < total; ++i) {
    Part& part = parts.at(i % parts.size() + 1);
    const std::size_t turn = i / parts.size();
    if (turn >= part.report.entries.size()) throw InputError(part.file + " lacks some of its shard's results");
    entries.push_back(std::move(part.report.entries[turn]));
  }
  return entries;
}

void absorb(Report& whole, Report& shard) {
  whole.sources.merge(shard.sources);
  whole.rules.merge(shard.rules);
  add_alarms(whole.undescribed, shard.undescribed);
  whole.timings.loading += shard.timings.loading;
  whole.timings.modelling += shard.timings.modelling;
  whole.timings.verifying += shard.timings.verifying;
  whole.interrupted = whole.interrupted || shard.interrupted;
  whole.incomplete = whole.incomplete || shard.incomplete;
  for (std::string& warning : shard.warnings) {
    if (std::ranges::count(whole.warnings, warning) == 0) whole.warnings.push_back(std::move(warning));
  }
  whole.has_baseline = whole.has_baseline || shard.has_baseline;
}

}  // namespace

Report merge(const std::vector<std::filesystem::path>& files) {
  Parts parts;
  for (const std::filesystem::path& file : files) {
    Report report = read_report(file);
    if (files.size() == 1 && !report.shard) return report;
    add_part(parts, {file.string(), std::move(report)});
  }
  require_every_shard(parts);

  const Report& first = parts.at(1).report;
  Report whole{.version = first.version, .app = first.app, .packages = first.packages};
  whole.entries = gather_entries(parts);
  for (auto& [index, part] : parts) absorb(whole, part.report);
  return whole;
}

}  // namespace hindsight::report
