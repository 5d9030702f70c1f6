#include "spec/navigation.h"

#include <algorithm>

#include <fmt/format.h>

#include "logic/trait.h"
#include "spec/parse.h"
#include "support/error.h"

namespace hindsight::spec {
namespace {

using syntax::TokenKind;

bool share_a_type(const logic::TypeNames& left, const logic::TypeNames& right) {
  return std::ranges::find_first_of(left, right) != left.end();
}

/// Whether the range has the word, other than after a dot.
bool has_name(const syntax::File& file, Range range, std::string_view name) {
  for (std::size_t at = file.token_from(range.begin); at < file.token_from(range.end); ++at) {
    if (file.slice(file.tokens[at].range) == name && (at == 0 || file.tokens[at - 1].kind != TokenKind::Dot))
      return true;
  }
  return false;
}

/// Whether giving the thing this name could make some name in the file mean something else.
bool is_taken(const Unit& unit, const Mention& mention, const Definition* holder, const std::string& name) {
  const Place& declared = *mention.definition;
  const auto is_in = [&](const std::map<std::string, Binding>& bindings) {
    return std::ranges::any_of(bindings, [&](const auto& entry) { return entry.second.place == declared; });
  };
  switch (mention.role) {
    case Role::Variable: return unit.file == declared.file && has_name(*unit.syntax, holder->syntax->range, name);
    case Role::Let:
      // A variable or an object of the name would hide a constant.
      return std::ranges::any_of(unit.scope.lets, [&](const auto& entry) {
        return entry.second.place == declared &&
               (unit.scope.lets.contains(name) ||
                (entry.second.constant() && has_name(*unit.syntax, {0, unit.syntax->text.size()}, name)));
      });
    case Role::Alias:
      return is_in(unit.scope.types) &&
             (unit.scope.types.contains(name) || has_name(*unit.syntax, {0, unit.syntax->text.size()}, name));
    default:
      return std::ranges::any_of(unit.definitions,
                                 [&](const Definition& each) { return each.is_rule() && each.rule.name == name; });
  }
}

/// A declaration that does not parse has no mentions, so a use in it would be left behind.
void refuse_if_hidden(const Unit& unit, std::string_view old_name) {
  for (const syntax::Declaration& each : unit.syntax->declarations) {
    if (each.broken &&
        has_name(*unit.syntax, {std::max(each.range.begin, each.name.range.end), each.range.end}, old_name)) {
      throw InputError(fmt::format("`{}` occurs in a declaration of {} that has a syntax error; fix that first",
                                   old_name, unit.file));
    }
  }
}

/// The names of a declaration's rules follow from its own, and an example that has one would be left behind.
void refuse_if_derived_names_are_used(const Analysis& analysis, const Place& declared) {
  for (const Definition& rule : analysis.find(declared.file)->definitions) {
    if (!rule.target || rule.written_name->range != declared.range) continue;
    for (const auto& unit : analysis.units) {
      if (std::ranges::count(unit->mentions, std::optional(Place{declared.file, rule.target->place}),
                             &Mention::definition) > 0) {
        throw InputError(
            fmt::format("an example in {} names `{}`, which would get another name; name that target with `as` first",
                        unit->file, rule.rule.name));
      }
    }
  }
}

}  // namespace

const Mention* mention_at(const Unit& unit, std::size_t offset) {
  const auto found =
      std::ranges::find_if(unit.mentions, [&](const Mention& each) { return each.range.touches(offset); });
  return found == unit.mentions.end() ? nullptr : &*found;
}

const Definition* definition_at(const Unit& unit, std::size_t offset) {
  if (const std::vector<const Definition*> rules = rules_at(unit, offset); !rules.empty()) return rules.front();
  const auto found = std::ranges::find_if(unit.definitions,
                                          [&](const Definition& each) { return each.syntax->range.touches(offset); });
  return found == unit.definitions.end() ? nullptr : &*found;
}

std::vector<const Definition*> rules_at(const Unit& unit, std::size_t offset) {
  std::vector<const Definition*> declared;
  std::vector<const Definition*> in_clause;
  std::vector<const Definition*> targeted;
  for (const Definition& each : unit.definitions) {
    if (!each.is_rule() || !each.syntax->range.touches(offset) || offset == each.syntax->range.end) continue;
    declared.push_back(&each);
    if (each.clause != nullptr && each.clause->range.touches(offset)) in_clause.push_back(&each);
    const bool at_label = each.written_name != &each.syntax->name && each.written_name->range.touches(offset);
    if (at_label || (each.target && each.target->place.touches(offset))) targeted.push_back(&each);
  }
  return !targeted.empty() ? targeted : !in_clause.empty() ? in_clause : declared;
}

const WrittenMessage* message_at(const Definition& definition, std::size_t offset) {
  const auto found = std::ranges::find_if(definition.messages, [&](const WrittenMessage& each) {
    return (each.syntax->alternatives.empty() ? each.syntax->range : each.method->range).touches(offset);
  });
  return found == definition.messages.end() ? nullptr : &*found;
}

const syntax::Declaration* declaration_at(const Analysis& analysis, const Place& place) {
  const std::vector<syntax::Declaration>& all = analysis.find(place.file)->syntax->declarations;
  const auto found = std::ranges::find_if(all, [&](const auto& each) { return each.range.touches(place.range.begin); });
  return found == all.end() ? nullptr : &*found;
}

const Definition* find_namesake(const Analysis& analysis, const Definition& definition) {
  if (!definition.is_rule()) return nullptr;
  for (const auto& unit : analysis.units) {
    if (unit->bundled == definition.rule.bundled) continue;
    for (const Definition& each : unit->definitions) {
      if (each.is_rule() && each.rule.name == definition.rule.name) return &each;
    }
  }
  return nullptr;
}

std::vector<Place> find_references(const Analysis& analysis, const Unit& unit, const Mention& mention) {
  const std::string_view name = unit.syntax->slice(mention.range);
  std::vector<Place> places;
  for (const auto& other : analysis.units) {
    for (const Mention& each : other->mentions) {
      if (each.role != mention.role) continue;
      const bool same_type = share_a_type(each.types, mention.types);
      const bool same = each.role == Role::Type     ? same_type
                        : each.role == Role::Method ? other->syntax->slice(each.range) == name &&
                                                          (same_type || each.types.empty() || mention.types.empty())
                                                    : each.definition == mention.definition;
      if (same) places.push_back({other->file, each.range});
    }
  }
  return places;
}

bool can_rename(const Analysis& analysis, const Mention& mention) {
  if (mention.role > Role::Alias) return false;
  const Unit& declarer = *analysis.find(mention.definition->file);
  // A rule that is named after its method has no name in the text.
  return !declarer.bundled && std::ranges::any_of(declarer.mentions, [&](const Mention& each) {
    return each.role == mention.role && each.range == mention.definition->range;
  });
}

std::vector<Place> plan_rename(const Analysis& analysis, const Unit& unit, const Mention& mention,
                               const std::string& name) {
  if (!can_rename(analysis, mention))
    throw InputError("only your own variables, `let`s, type aliases and rules can be renamed");
  const syntax::File alone = parse(name);
  const std::string_view old_name = unit.syntax->slice(mention.range);
  const bool keeps_star = logic::has_wildcard(old_name) && alone.tokens.front().kind == TokenKind::Glob;
  if ((alone.tokens.front().kind != TokenKind::Name && !keeps_star) ||
      alone.slice(alone.tokens.front().range) != name) {
    throw InputError(
        fmt::format("`{}` is {}", name, syntax::is_keyword(alone.tokens.front().kind) ? "a keyword" : "not a name"));
  }
  if (name == old_name) return {};
  const Definition* holder = definition_at(unit, mention.range.begin);
  for (const auto& other : analysis.units) {
    if (is_taken(*other, mention, holder, name))
      throw InputError(fmt::format("`{}` is already in use in {}", name, other->file));
    if (mention.role == Role::Let || mention.role == Role::Alias) refuse_if_hidden(*other, old_name);
  }
  if (mention.role == Role::Rule) refuse_if_derived_names_are_used(analysis, *mention.definition);
  return find_references(analysis, unit, mention);
}

}  // namespace hindsight::spec
