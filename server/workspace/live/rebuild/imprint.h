#pragma once

// A model in digests, by which two builds are compared. None of them changes when only lines move.

#include <string_view>
#include <unordered_map>
#include <vector>

#include "workspace/live/rebuild/names.h"

namespace hindsight::workspace::live {

struct MethodImprint {
  /// Who can start it: its callers, and the framework on which receivers.
  Digest outline = 0;
  /// What running it does, and which callees it can run.
  Digest code = 0;
  /// The code, with all that the model has found out about it: the values of registers and fields, and call targets.
  Digest facts = 0;
};

/// Immutable. It refers to no part of the model.
struct Imprint {
  /// `settings` is a digest of whatever else decides the model, such as the framework's jars.
  Imprint(const model::Model& model, Digest settings);

  /// The key in `entries` of a method of a class.
  Digest entry_key(Symbol owner, std::string_view method) const;

  Names names;
  Table<model::MethodId, MethodImprint> methods;
  /// A call leads to an effect only with some arguments, and to half of one only if its exception is caught.
  Table<model::CallId, Digest> operands;
  /// Callbacks, under the names by which rules know them.
  std::unordered_multimap<Digest, model::MethodId> entries;
  /// Of what any verdict may depend on: the settings, the libraries, the layouts' click handlers and the `Application`.
  Digest surroundings = 0;
  /// Of everything.
  Digest whole = 0;
};

}  // namespace hindsight::workspace::live
