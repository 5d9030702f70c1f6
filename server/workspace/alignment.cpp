// Sequence alignment by sparse dynamic programming. Each pair of a compiled line and a source line that share names is
// an anchor, and the best chain of anchors that is in order on both sides wins. The other lines follow their
// neighbours.

#include "workspace/alignment.h"

#include <algorithm>
#include <cstdlib>
#include <ranges>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

namespace hindsight::workspace {
namespace {

/// A compiler may give any line of a statement to any of its parts, so a name's own line only breaks ties.
constexpr int kNameInStatement = 100;
constexpr int kNameOnLine = 1;
/// One name is evidence enough that the rest of the file has moved, but not that one line has.
constexpr int kShiftCost = 70;
/// It takes more to believe that code has changed places with other code: two names on a line, and more lines.
constexpr int kTranspositionCost = 150;
constexpr int kLeastTransposed = 100;

/// These two keep a generated file from taking quadratic time.
constexpr int kStatementReach = 8;
constexpr std::ptrdiff_t kNearestOccurrences = 48;

class Source {
 public:
  Source(std::string_view text, Language language) : lines_(read_source_lines(text, language)) {
    for (int number = 1; number <= last_line(); ++number) {
      for (const std::string& name : lines_[number].names) {
        std::vector<int>& occurrences = occurrences_[name];
        if (occurrences.empty() || occurrences.back() != number) occurrences.push_back(number);
      }
    }
  }

  int last_line() const { return static_cast<int>(lines_.size()) - 1; }
  const SourceLine& operator[](int number) const { return lines_[number]; }
  bool has_code(int number) const { return number >= 1 && number <= last_line() && !lines_[number].code.empty(); }

  /// The lines of its statement that have code and lie within reach.
  std::vector<int> statement_around(int number) const {
    std::vector<int> around;
    for (int other = number - kStatementReach; other <= number + kStatementReach; ++other) {
      if (has_code(other) && lines_[other].statement == lines_[number].statement) around.push_back(other);
    }
    return around;
  }

  bool spells(int number, const std::string& name) const {
    return has_code(number) && std::ranges::any_of(statement_around(number), [&](int other) {
             return std::ranges::binary_search(lines_[other].names, name);
           });
  }

  std::ptrdiff_t count_spelt(int number, const CodeLine& compiled) const {
    return std::ranges::count_if(compiled.names, [&](const std::string& name) { return spells(number, name); });
  }

  /// How well each line fits the compiled one, if at all.
  std::map<int, int> score(const CodeLine& compiled) const {
    std::map<int, int> scores;
    for (const std::string& name : compiled.names) {
      const auto known = occurrences_.find(name);
      if (known == occurrences_.end()) continue;
      const std::vector<int>& all = known->second;
      const auto nearest = std::ranges::lower_bound(all, compiled.number);
      const auto end = nearest + std::min(kNearestOccurrences, all.end() - nearest);
      int scored = 0;
      for (auto own = nearest - std::min(kNearestOccurrences, nearest - all.begin()); own != end; ++own) {
        scores[*own] += kNameOnLine;
        for (const int line : statement_around(*own)) {
          if (line > scored) scores[scored = line] += kNameInStatement;
        }
      }
    }
    return scores;
  }

 private:
  std::vector<SourceLine> lines_;
  std::unordered_map<std::string_view, std::vector<int>> occurrences_;
};

/// Source lines by compiled line.
using Anchors = std::map<int, int>;

/// The best chain of anchors, each added in order of compiled line. A change of offset has a cost.
class Chains {
 public:
  explicit Chains(int shift_cost) : shift_cost_(shift_cost) {}

  void add(int compiled, const std::map<int, int>& scores) {
    const std::size_t first = links_.size();
    for (const auto& [line, score] : scores) {
      Link link{compiled, line, 0, std::prev(frontier_.lower_bound(line))->second};
      link.total = links_[link.previous].total - shift_cost_;
      const auto unshifted = by_offset_.find(line - compiled);
      if (unshifted != by_offset_.end() && links_[unshifted->second].total >= link.total) {
        link = {compiled, line, links_[unshifted->second].total, unshifted->second};
      }
      link.total += score;
      links_.push_back(link);
    }
    for (std::size_t index = first; index < links_.size(); ++index) admit(index);
  }

  /// Empty unless its total is above `least`.
  Anchors best(int least) const {
    Anchors anchors;
    if (links_[frontier_.rbegin()->second].total <= least) return anchors;
    for (std::size_t index = frontier_.rbegin()->second; index != 0; index = links_[index].previous) {
      anchors.emplace(links_[index].compiled, links_[index].line);
    }
    return anchors;
  }

 private:
  struct Link {
    int compiled = 0;
    int line = 0;
    /// Of the best chain that ends here.
    int total = 0;
    std::size_t previous = 0;
  };

  void admit(std::size_t index) {
    const Link& link = links_[index];
    by_offset_[link.line - link.compiled] = index;
    auto later = frontier_.upper_bound(link.line);
    if (links_[std::prev(later)->second].total >= link.total) return;
    while (later != frontier_.end() && links_[later->second].total <= link.total) later = frontier_.erase(later);
    frontier_[link.line] = index;
  }

  int shift_cost_;
  /// The first is the top of the file.
  std::vector<Link> links_ = {{}};
  std::unordered_map<int, std::size_t> by_offset_ = {{0, 0}};
  /// By source line, the links that beat all that end before them.
  std::map<int, std::size_t> frontier_ = {{0, 0}};
};

/// Adds to `anchors` a chain among the lines that they leave free.
void add_anchors(const std::vector<CodeLine>& compiled, const Source& source, Anchors& anchors) {
  const bool is_first = anchors.empty();
  std::set<int> taken;
  for (const auto& [from, line] : anchors) taken.insert(line);
  Chains chains(is_first ? kShiftCost : kTranspositionCost);
  for (const CodeLine& line : compiled) {
    if (anchors.contains(line.number)) continue;
    std::map<int, int> scores = source.score(line);
    std::erase_if(scores, [&](const auto& scored) { return taken.contains(scored.first); });
    chains.add(line.number, scores);
  }
  anchors.merge(chains.best(is_first ? 0 : kLeastTransposed));
}

/// Kotlin gives what it generates the first line, and what it inlines one past the last.
bool must_be_code(const CodeLine& code, Language language, const Source& source) {
  return language == Language::Java || (!code.calls.empty() && code.number > 1 && code.number <= source.last_line());
}

/// Constants and generated code have names that their line does not spell, so one anchor elsewhere may be chance.
bool has_moved(const CompiledLines& compiled, const Source& source, const Anchors& anchors) {
  int misplaced = 0;
  for (const CodeLine& code : compiled.lines) {
    const auto anchor = anchors.find(code.number);
    const bool is_elsewhere = anchor != anchors.end() && anchor->second != code.number;
    if (!source.has_code(code.number) && (is_elsewhere || must_be_code(code, compiled.language, source))) return true;
    if (is_elsewhere && source.count_spelt(anchor->second, code) > source.count_spelt(code.number, code)) ++misplaced;
  }
  return misplaced > 1;
}

using Targets = std::map<int, Alignment::Target>;

/// A line without an anchor keeps the offset of the line above it if that leads to free code, and else takes that of
/// the anchor below it.
Targets place_lines(const std::vector<CodeLine>& compiled, const Source& source, const Anchors& anchors) {
  Targets targets;
  int offset = 0;
  int above = 0;
  for (const CodeLine& code : compiled) {
    const auto below = anchors.lower_bound(code.number);
    const int offset_below = below != anchors.end() ? below->second - below->first : offset;
    const int end = below != anchors.end() && below->second > above ? below->second : source.last_line() + 1;
    const auto fits = [&](int shift) {
      const int line = code.number + shift;
      return line > above && line < end && source.has_code(line);
    };
    const bool is_anchored = below != anchors.end() && below->first == code.number;
    const bool is_placed = is_anchored || fits(offset) || fits(offset_below);
    // Where lines came or went, one whose names are not there may be the one that went.
    const bool is_found = is_anchored || (is_placed && (offset == offset_below || code.names.empty()));
    if (is_anchored || (is_found && !fits(offset))) offset = offset_below;
    const int line = std::max(std::min(code.number + offset, is_found ? source.last_line() : end - 1), 1);
    if (is_found) above = line;
    targets[code.number] = {line, is_found};
  }
  return targets;
}

/// Whether a line is sure to compile to something, unless it is dead.
bool has_effect(const SourceLine& line) {
  const std::string_view code = line.code;
  const std::size_t call = code.find('(');
  const bool starts_with_call = call != code.npos && code.find('.') < call && code.find_first_of(" @\"") > call;
  return starts_with_call || (code.find(" = null") != code.npos && code.find(' ') == code.find(" = null"));
}

/// An anchor may be a few lines off, so no line that could be a statement's code may lie near it.
bool has_added_statement(const CompiledLines& compiled, const Source& source, const Targets& targets) {
  std::set<int> covered;
  for (const auto& [from, target] : targets) {
    if (target.is_found) covered.insert(source[target.line].statement);
  }
  // Compilers drop `if (DEBUG)` with all that it guards.
  bool may_be_dead = false;
  for (int number = 1; number <= source.last_line(); ++number) {
    const SourceLine& line = source[number];
    may_be_dead = !covered.contains(line.statement) && (may_be_dead || std::ranges::binary_search(line.names, "if"));
    if (may_be_dead) continue;
    if (line.statement == source[number - 1].statement || covered.contains(line.statement) || !has_effect(line))
      continue;
    const auto may_be_its_code = [&](const CodeLine& code) {
      const Alignment::Target& target = targets.at(code.number);
      return std::abs(target.line - number) <= kStatementReach &&
             (!target.is_found || source.count_spelt(number, code) > source.count_spelt(target.line, code));
    };
    if (std::ranges::none_of(compiled.lines, may_be_its_code)) return true;
  }
  return false;
}

/// Where lines have come, a compiled line may only have been mislaid among them.
bool has_grown_around(Targets::const_iterator line, const Targets& targets) {
  constexpr int kNeighbours = 4;
  const auto offset_of = [](Targets::const_iterator target) { return target->second.line - target->first; };
  const auto above = std::ranges::prev(line, kNeighbours, targets.begin());
  const auto below = std::ranges::next(line, kNeighbours, std::prev(targets.end()));
  return offset_of(below) > (above == targets.begin() ? 0 : offset_of(above));
}

bool has_lost_statement(const CompiledLines& compiled, const Source& source, const Targets& targets) {
  return std::ranges::any_of(compiled.lines, [&](const CodeLine& code) {
    const auto target = targets.find(code.number);
    const int line = target->second.line;
    const auto is_spelt_near = [&](const std::string& name) {
      return std::ranges::any_of(std::views::iota(line - kStatementReach, line + kStatementReach + 1),
                                 [&](int near) { return source.spells(near, name); });
    };
    if (compiled.language == Language::Java && !std::ranges::all_of(code.calls, is_spelt_near)) return true;
    const bool is_plain = !code.names.empty() && code.number > 1 && code.number <= source.last_line();
    return is_plain && !target->second.is_found && !has_grown_around(target, targets);
  });
}

}  // namespace

Alignment::Alignment(const CompiledLines& compiled, std::string_view text) {
  if (compiled.lines.empty()) return;
  const Source source(text, compiled.language);
  Anchors anchors;
  add_anchors(compiled.lines, source, anchors);
  is_in_step_ = !has_moved(compiled, source, anchors);
  if (is_in_step_) {
    anchors.clear();
  } else {
    add_anchors(compiled.lines, source, anchors);
  }
  targets_ = place_lines(compiled.lines, source, anchors);
  has_other_code_ = has_lost_statement(compiled, source, targets_) || has_added_statement(compiled, source, targets_);
}

int Alignment::forward(int compiled_line) const {
  const auto after = targets_.upper_bound(compiled_line);
  if (after == targets_.begin()) return compiled_line;
  const auto& [nearest, target] = *std::prev(after);
  return target.line + (compiled_line - nearest);
}

bool Alignment::is_found(int compiled_line) const {
  const auto target = targets_.find(compiled_line);
  return target == targets_.end() ? compiled_line > 0 && is_in_step_ : target->second.is_found;
}

std::optional<int> Alignment::backward(int line) const {
  for (const auto& [compiled_line, target] : targets_) {
    if (target.is_found && target.line == line) return compiled_line;
  }
  return std::nullopt;
}

}  // namespace hindsight::workspace
