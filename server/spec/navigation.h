#pragma once

// From a name to its declaration and its other uses.

#include <string>
#include <vector>

#include "spec/analysis.h"

namespace hindsight::spec {

/// Each gives null if there is none at the offset.
const Mention* mention_at(const Unit& unit, std::size_t offset);
/// Of the rules of one declaration, the first of `rules_at`.
const Definition* definition_at(const Unit& unit, std::size_t offset);
const WrittenMessage* message_at(const Definition& definition, std::size_t offset);

/// The rules that the text at the offset speaks of: those of its target, or else of its `=>`, or else of its
/// declaration.
std::vector<const Definition*> rules_at(const Unit& unit, std::size_t offset);

/// The declaration that holds a place; null if there is none.
const syntax::Declaration* declaration_at(const Analysis& analysis, const Place& place);

/// For a user's rule, the bundled one that it replaces; for a bundled rule, the user's that replaces it. May be null.
const Definition* find_namesake(const Analysis& analysis, const Definition& definition);

/// Every mention of the same thing, in all files, its declaration included.
std::vector<Place> find_references(const Analysis& analysis, const Unit& unit, const Mention& mention);

/// Whether it is a variable, `let`, alias or rule that is declared in a user's file.
bool can_rename(const Analysis& analysis, const Mention& mention);

/// The places that must change. Throws `InputError` with the reason if the new name is no name, or if the change might
/// alter a meaning.
std::vector<Place> plan_rename(const Analysis& analysis, const Unit& unit, const Mention& mention,
                               const std::string& name);

}  // namespace hindsight::spec
